"""From headlines to a call on the next survey."""

import sys
from typing import TYPE_CHECKING, Any

import click

from . import flags
from .output import inform, print_result, print_table, say

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.direction.call import Call

MOST_REASONS = 5

_target = click.option("--target", metavar="NAME", help="Call this stored monthly series, not the survey.")
_falls = click.option("--falls", is_flag=True, help="Call a fall, not a rise.")


@click.command(context_settings={"ignore_unknown_options": True})  # a headline may start with -5%
@click.argument("text", nargs=-1, required=True)
def tokens(text: tuple[str, ...]) -> None:
    """Show the stems that the text pipeline keeps."""
    from newsforecast.text.tokens import stems

    say(" ".join(stems(" ".join(text))))


@click.command()
@_target
@_falls
@flags.as_of
@flags.seed
@flags.jobs
@flags.as_json
def train(target: str | None, falls: bool, as_json: bool, **planning: Any) -> None:
    """Fit the classifier and save it."""
    import pandas as pd

    with flags.open_planner(**planning) as planner:
        model = planner.train(target=target, falls=falls)
    shown = {key: value for key, value in model.summary.items() if key != "notes"}
    for key in shown.keys() & {"terms_up", "terms_not_up"}:
        shown[key] = ", ".join(f"{term['word']} (lag {term['lag']})" for term in shown[key])
    table = pd.json_normalize(shown).astype(object).melt(var_name="item")
    print_result(table, model.summary if as_json else None, model.notes, planner.known.simulated)


@click.command()
@_target
@_falls
@flags.as_of
@flags.seed
@flags.jobs
@flags.as_json
def predict(target: str | None, falls: bool, as_json: bool, **planning: Any) -> None:
    """Call the next survey or a series' next move, and give the reasons."""
    with flags.open_planner(**planning) as planner:
        call = planner.predict(target=target, falls=falls)
    if not as_json:
        inform("\n".join(_call_lines(call)))
    print_result(_call_table(call), call.summary if as_json else None, call.notes, planner.known.simulated)


def _call_lines(call: "Call") -> list[str]:
    """The question and its answer, then the reasons."""
    from newsforecast.report.brief import brief_call

    if call.target is None and not call.falls:
        lines = brief_call(call, call.headlines_add_skill)
    else:
        event = f"{call.target or 'the survey'} {'fall' if call.falls else 'rise'} in {call.survey_month}"
        lines = [f"Will {event}? The probability is {call.probability_up:.0%}."]
    shown = [(reason.effect, reason.text.en) for reason in call.reasons[:MOST_REASONS]]
    if others := call.reasons[MOST_REASONS:]:
        shown.append((sum(reason.effect for reason in others), f"{len(others)} more, listed by --json"))
    shown.append((call.base_log_odds, "A month in which every input is neutral"))
    return [*lines, "Reasons, in log-odds:", *(f"  {effect:+z.2f}  {text}" for effect, text in shown)]


def _call_table(call: "Call") -> "pd.DataFrame":
    """A row for each term. A script must find the call itself there too, even with no terms."""
    import pandas as pd

    rows = [
        (term.word, str(call.as_of - term.lag), term.mentions, term.effect, next(iter(term.headlines), ""))
        for term in call.terms
    ]
    terms = pd.DataFrame(rows, columns=["word", "month", "mentions", "effect", "headline"])
    answer = {key: call.summary[key] for key in ("as_of", "survey_month", "direction", "probability_up")}
    if sys.stdout.isatty():
        return terms if rows else pd.DataFrame([answer])
    return pd.DataFrame([answer]).merge(terms if rows else terms.reindex([0]), how="cross")


@click.command()
@click.option("--from", "start", required=True, metavar="YYYY-MM", help="The first as-of month.")
@click.option("--to", "end", metavar="YYYY-MM", help="The last. [default: the last with a known outcome]")
@click.option("--weightings", is_flag=True, help="Also score binary, TF and TF-IDF vectors side by side.")
@click.option("--study", is_flag=True, help="Also score the study's protocol, beside its own inner score.")
@_target
@_falls
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def evaluate(
    start: str,
    end: str | None,
    weightings: bool,
    study: bool,
    target: str | None,
    falls: bool,
    as_json: bool,
    **planning: Any,
) -> None:
    """Test the classifier on past months, refitted on what was known then."""
    with flags.open_planner(**planning) as planner:
        result = planner.evaluate(start, end, weightings=weightings, study=study, target=target, falls=falls)
    first, *others = _narrow_tables(result.table) if sys.stdout.isatty() else [result.table]
    summary = result.summary if as_json else None
    print_result(first.reset_index(), summary, result.notes, planner.known.simulated)
    if not as_json:
        for table in others:
            print_table(table.reset_index())
        inform(
            "As-of months {first} to {last}: {months}, of which {months_up} {way}.".format(
                **result.summary, way="down" if falls else "up"
            )
        )
        inform(result.verdict.en)


def _narrow_tables(scores: "pd.DataFrame") -> list["pd.DataFrame"]:
    """The scores, their 95% intervals and the confusion counts, each narrow enough for a terminal."""
    low, high = (scores.filter(regex=f"_{end}$") for end in ("low", "high"))
    measures = low.columns.str.removesuffix("_low")
    low, high = (ends.set_axis(measures, axis="columns").map("{:.3f}".format) for ends in (low, high))
    return [
        scores.filter([*measures, "inner_accuracy"]),
        (low + " to " + high).rename_axis("95% interval"),
        scores.filter(regex="^(true|false)_"),
        scores.filter(regex="^(precision|recall)_"),
    ]
