"""The tables of the track record, each forecast beside its baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from newsforecast.core.catalogue import IMACEC
from newsforecast.report.result import MonthlyRun
from newsforecast.report.tables import Table, make_table
from newsforecast.report.wording import Kind, Wording
from newsforecast.scoring.track_record import EVALUATION, Summaries, TrackRecord


def calls(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (
            call.survey_month,
            call.probability_up,
            words("word.rose" if call.up else "word.did_not_rise"),
            _made(call.replay, words),
        )
        for call in record.calls.itertuples()
    ]
    return make_table(
        words, "calls", rows, survey_month="month", probability="share", outcome="text", made="text"
    )


def call_scores(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (words.name("model", name), months, *record.call_scores(name, replay).values(), _made(replay, words))
        for replay, months in record.calls["replay"].value_counts().sort_index().items()
        for name in ("probability_up", "past_rate")
    ]
    return make_table(
        words, "call_scores", rows, model="text", months="count", accuracy="share", brier="score", made="text"
    )


def errors(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (words.name("series", name), *scores, _made(replay, words))
        for name, *scores, replay in record.errors.itertuples(index=False)
    ]
    kinds: dict[str, Kind] = {"series": "text", "runs": "count", "months": "count", "mape": "percent"}
    return make_table(words, "errors", rows, **kinds, naive_mape="percent", coverage="share", made="text")


def scenario_errors(record: TrackRecord, words: Wording, scenarios: Sequence[str]) -> Table:
    """The series down and the scenarios across, from live runs if there are any."""
    replay = bool(record.scenario_errors["replay"].all())
    scores = record.scenario_errors[record.scenario_errors["replay"] == replay]
    table = scores.pivot(index="target", columns="scenario", values="mape")
    table = table[[name for name in scenarios if name in table]]
    columns: list[tuple[str, Kind]] = [(words.name("scenario", name), "percent") for name in table]
    rows = [(words.name("series", name), *mapes) for name, *mapes in table.itertuples()]
    return Table(
        words("table.scenario_errors"),
        [(words("column.series"), "text"), *columns],
        rows if len(columns) > 1 else [],
        _made(replay, words),
    )


def tests(run: MonthlyRun, words: Wording) -> list[Table]:
    """The run's own evaluation and backtests, and then the latest that the user made, each with its state."""
    own, stored = dict(run.record.own), run.record.stored
    if IMACEC in own:
        paths = {
            name: scores for name, scores in own[IMACEC]["models"].items() if name in (run.scenario, "survey")
        }
        own[IMACEC] = {**own[IMACEC], "models": paths}
    return [
        _evaluation("own_evaluation", own.get(EVALUATION), words),
        _backtests("own_backtests", own, words, with_state=False),
        _network_backtest(run.network.backtest if run.network else None, words),
        _evaluation("evaluation", stored.get(EVALUATION), words),
        _backtests("backtests", stored, words, with_state=True),
    ]


def _evaluation(title: str, summary: Mapping[str, Any] | None, words: Wording) -> Table:
    rows = [
        (words.name("model", name), scores["accuracy"], scores["auc"], scores["brier"])
        for name, scores in (summary["models"].items() if summary else ())
    ]
    table = make_table(words, title, rows, model="text", accuracy="share", auc="score", brier="score")
    if summary is None:
        return table
    state = [] if summary["current"] else [_state(summary, words)]
    return replace(table, remark=". ".join([words("table.span", **summary), *state]))


def _backtests(title: str, summaries: Summaries, words: Wording, with_state: bool) -> Table:
    rows = [
        (
            words.name("series", series),
            words.name("scenario" if series == IMACEC else "model", name),
            len(backtest["origins"]),
            backtest["horizon"],
            scores.get("mape"),
            scores.get("coverage_95"),
            *([_state(backtest, words)] if with_state else []),
        )
        for series, backtest in summaries.items()
        if series != EVALUATION
        for name, scores in backtest["models"].items()
    ]
    kinds: dict[str, Kind] = {"series": "text", "model": "text", "origins": "count", "months": "count"}
    kinds |= {"mape": "percent", "coverage": "share"}
    if with_state:
        kinds["state"] = "text"
    return make_table(words, title, rows, **kinds)


def _network_backtest(summary: Mapping[str, Any] | None, words: Wording) -> Table:
    rows = [
        (
            words(f"outlook.{measure}"),
            words.level(level),
            scores["default"]["mape"],
            scores["seasonal_naive"]["mape"],
            scores["default"]["coverage_95"],
        )
        for measure, levels in (summary["measures"].items() if summary else ())
        for level, scores in levels.items()
    ]
    kinds: dict[str, Kind] = {"measure": "text", "level": "text", "mape": "percent", "naive_mape": "percent"}
    table = make_table(words, "network_backtest", rows, **kinds, coverage="share")
    return (
        replace(table, remark=words("table.origins", origins=", ".join(summary["origins"])))
        if summary
        else table
    )


def _made(replay: bool, words: Wording) -> str:
    return words("word.replay" if replay else "word.live")


def _state(summary: Mapping[str, Any], words: Wording) -> str:
    changed = ", ".join(words(f"basis.{name}") for name in summary["changed"])
    return words("word.valid") if summary["current"] else words("word.outdated", changed=changed)
