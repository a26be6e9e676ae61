"""The first screen as a few lines of English, for the console."""

from newsforecast.direction.call import Call
from newsforecast.report import outlook
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Wording


def brief_call(call: Call, headlines_show_skill: bool) -> list[str]:
    words = Wording("en", {})
    question = words("call.question", month=words.month(call.survey_month))
    answer = words(f"call.{outlook.verdict(call)}")
    chance = f"{words.show(call.probability_up, 'share')} {words('call.chance')}"
    return [f"{question} {answer}: {chance}.", outlook.on_headlines(call, headlines_show_skill, words)]


def brief(run: MonthlyRun) -> list[str]:
    words = Wording("en", run.units)
    lines = [
        words("page.as_of", month=words.month(run.as_of)) + (" (simulated data):" if run.simulated else ":")
    ]
    if run.call:
        lines += brief_call(run.call, run.headlines_show_skill)
    for name in outlook.leading_targets(run):
        target = outlook.outlook(run.forecasts[name])
        value, lower, upper = (
            words.show(one, "amount") for one in (target.value, target.lower_95, target.upper_95)
        )
        title = words("outlook.title", name=words.series_with_unit(name), year=target.year)
        lines.append(f"{title}: {value}. {words('outlook.interval', lower=lower, upper=upper)}.")
    return lines
