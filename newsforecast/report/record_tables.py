"""The tables of the track record, each forecast beside its baseline."""

from dataclasses import replace

from newsforecast.report.tables import Table, make_table
from newsforecast.report.wording import Wording
from newsforecast.scoring.track_record import TrackRecord


def calls(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (call.as_of + 1, call.probability_up, words("word.rose" if call.up else "word.did_not_rise"))
        for call in record.calls.itertuples()
    ]
    return make_table(words, "calls", rows, survey_month="month", probability="share", outcome="text")


def call_scores(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (words.name("model", name), len(record.calls), *record.call_scores(name).values())
        for name in ("probability_up", "past_rate")
        if len(record.calls)
    ]
    return make_table(
        words, "call_scores", rows, model="text", months="count", accuracy="share", brier="score"
    )


def errors(record: TrackRecord, words: Wording) -> Table:
    rows = [(words.name("series", name), *rest) for name, *rest in record.errors.itertuples(index=False)]
    return make_table(
        words,
        "errors",
        rows,
        series="text",
        runs="count",
        months="count",
        mape="percent",
        naive_mape="percent",
        coverage="share",
    )


def evaluation(record: TrackRecord, words: Wording) -> Table:
    latest = record.evaluation
    rows = [
        (words.name("model", name), scores["accuracy"], scores["auc"], scores["brier"])
        for name, scores in (latest["models"].items() if latest else ())
    ]
    table = make_table(words, "evaluation", rows, model="text", accuracy="share", auc="score", brier="score")
    return replace(table, remark=words("table.span", **latest)) if latest else table


def backtests(record: TrackRecord, words: Wording) -> Table:
    rows = [
        (
            words.name("series", series),
            words.name("scenario" if series == "imacec" else "model", name),
            len(backtest["origins"]),
            backtest["horizon"],
            scores.get("mape"),
            scores.get("coverage_95"),
        )
        for series, backtest in record.backtests.items()
        for name, scores in backtest["models"].items()
    ]
    return make_table(
        words,
        "backtests",
        rows,
        series="text",
        model="text",
        origins="count",
        months="count",
        mape="percent",
        coverage="share",
    )


ALL = (calls, call_scores, errors, evaluation, backtests)
