"""The first screen as a few lines of English, for the console."""

from newsforecast.direction.call import Call
from newsforecast.report import sentences
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Wording

MOST_NODES = 3


def brief_call(call: Call, headlines_show_skill: bool) -> list[str]:
    words = Wording("en", {})
    question = words("call.question", month=words.month(call.survey_month))
    answer = words(f"call.{sentences.verdict(call)}")
    chance = f"{words.show(call.probability_up, 'share')} {words('call.chance')}"
    return [f"{question} {answer}: {chance}.", sentences.on_headlines(call, headlines_show_skill, words)]


def brief(run: MonthlyRun) -> list[str]:
    words = Wording("en", run.units)
    lines = [
        words("page.as_of", month=words.month(run.as_of)) + (" (simulated data):" if run.simulated else ":")
    ]
    if run.call:
        lines += brief_call(run.call, run.headlines_show_skill)
    for target in run.leading:
        plan, lower, upper = (
            words.show(target.final(column), "amount") for column in ("plan", "lower_95", "upper_95")
        )
        title = sentences.plan_title(target, words)
        lines.append(f"{title}: {plan}. {words('outlook.interval', lower=lower, upper=upper)}.")
    if run.network and len(full := run.network.at_risk.dropna(subset="full_in")):
        first = (
            f"{words.node(row.level, row.node)} ({row.full_in:.0f})" for row in full[:MOST_NODES].itertuples()
        )
        lines.append(f"{words('network.at_risk')}: {', '.join(first)}.")
    return lines
