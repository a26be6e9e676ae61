"""The sentences of the first screen, which the console and the workbook repeat."""

from collections.abc import Sequence

from newsforecast.core.survey import survey_labels
from newsforecast.direction.call import Call
from newsforecast.report.changes import Change
from newsforecast.report.outlook import AnnualOutlook
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Wording

# Within this distance of even odds the report does not pretend to lean either way.
CLOSE_CALL = 0.05


def verdict(call: Call) -> str:
    return "close" if abs(call.probability_up - 0.5) < CLOSE_CALL else call.direction


def on_headlines(call: Call, show_skill: bool, words: Wording) -> str:
    """Their effect on the probability; without skill, also how to get a better archive."""
    if call.probability_text is None:
        return words("call.no_headlines")
    points = words.number(100 * call.text_effect, 1, signed=True)
    return words("call.skill" if show_skill else "call.no_skill", points=points)


def on_plan(run: MonthlyRun, words: Wording) -> str:
    options = run.settings.demand
    if options.shortfall_cost == 1:
        return words("outlook.even_costs")
    cost = words.number(options.shortfall_cost, len(f"{options.shortfall_cost:g}".partition(".")[2]))
    return words("outlook.uneven_costs", cost=cost, chance=words.show(options.plan_quantile, "share"))


def plan_title(outlook: AnnualOutlook, words: Wording) -> str:
    return words("outlook.title", name=words.series_with_unit(outlook.name), year=outlook.year)


def on_call_effect(run: MonthlyRun, words: Wording) -> str:
    """What the call does to the first of the leading figures."""
    for outlook in run.leading:
        if (effect := run.call_effects.get(outlook.name)) is not None and outlook.final():
            name, change = words.name("series", outlook.name), 100 * effect / outlook.final()
            amount = f"{words.show(effect, 'difference')} {words.unit(outlook.name)}".strip()
            return words(
                "call.effect",
                name=name,
                year=outlook.year,
                amount=amount,
                change=words.show(change, "fine_change"),
            )
    return ""


def on_previous(run: MonthlyRun, changes: Sequence[Change], words: Wording) -> str:
    """How the previous call turned out, and what limits the comparison with its run."""
    if (previous := run.record.previous) is None:
        return ""
    said, rose = [], survey_labels(run.known.expectations)["up"]
    if (call := previous.summary["direction"]) and previous.as_of in rose.index:
        outcome = "change.rose" if rose[previous.as_of] else "change.did_not_rise"
        said.append(words(outcome, chance=words.show(call["probability_up"], "share")))
    remarks = {
        "change.replay": previous.replay,
        "change.nothing": not changes,
        "change.converted": any(change.converted for change in changes),
        "change.not_split": any(not change.causes for change in changes),
    }
    return " ".join([*said, *(words(key) for key, applies in remarks.items() if applies)])
