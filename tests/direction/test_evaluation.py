from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.direction_archives import noise_archive, plant_thinly
from benchmarks.direction_planted import CASES
from newsforecast.core.runner import Runner
from newsforecast.direction.evaluation import evaluate
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.training import probabilities_at, train
from newsforecast.errors import InputError, NotEnoughDataError

START = "2012-07"


@pytest.fixture(scope="module")
def evaluated(planted, quick):
    return evaluate(planted, START, None, quick)


@pytest.mark.parametrize(
    ("case", "seed"),
    [
        ("three words, before rises only", 11),
        ("three months ahead", 12),
        ("twenty headlines a month", 13),
        ("five years of history", 14),
        ("five years of history", 15),
    ],
)
def test_a_planted_signal_is_found_and_followed(case, seed):
    result = CASES[case].evaluate(seed)
    assert result.table.loc[["text_svm", "default"], "auc"].min() >= 0.85
    assert result.table.loc["default", "brier"] < result.table.loc["macro", "brier"] - 0.05
    assert "add skill" in result.verdict.en


def test_a_signal_that_no_few_words_hold_is_found(noise, quick):
    thin = plant_thinly(noise, contrast=1.6)
    assert evaluate(thin, START, None, quick).table.loc["text_svm", "auc"] >= 0.85
    assert train(thin, quick).text.classifier.selection.thinness > 0.9


@pytest.mark.parametrize(
    "case", ["noise, twenty headlines a month", "noise, five times the volume before rises"]
)
def test_noise_adds_nothing_and_does_no_harm(case, quick):
    results = [evaluate(CASES[case].snapshot(seed), CASES[case].start, None, quick) for seed in (11, 12, 13)]
    assert np.mean([result.table.loc["text_svm", "auc"] for result in results]) == pytest.approx(
        0.5, abs=0.12
    )
    for result in results:
        assert result.table.loc["default", "brier"] <= result.table.loc["macro", "brier"] + 0.01
        assert "add nothing" in result.verdict.en


def test_the_default_meets_its_targets_on_the_real_data(chile):
    result = evaluate(chile, "2015-01", "2026-10", DirectionOptions())
    default, majority = result.table.loc["default"], result.table.loc["majority"]
    assert len(result.predictions) == 142
    assert (majority["brier"], majority["accuracy"]) == pytest.approx((0.226, 0.662), abs=5e-4)
    assert default["brier"] <= 0.175
    assert default["auc"] >= 0.74
    assert default["accuracy"] >= 0.70


@pytest.mark.parametrize("settings", [{}, {"phrases": True, "topics": 2}, {"preset": "study"}], ids=str)
def test_another_future_changes_no_earlier_call(planted, quick, settings):
    known, other = planted.as_of("2012-09"), noise_archive(months=40, stems=400, volume=(60, 80), seed=2)
    rewritten = replace(
        planted,
        headlines=pd.concat([known.headlines, other.headlines.query("date >= '2012-10-01'")]),
        expectations=pd.concat([known.expectations, other.expectations.query("survey_month > '2012-09'")]),
    )
    one, two = (
        evaluate(snapshot, START, "2012-12", quick.changed(**settings)).predictions.drop(columns="up")
        for snapshot in (planted, rewritten)
    )
    pd.testing.assert_frame_equal(one[:"2012-09"], two[:"2012-09"], check_exact=True)
    assert (one["2012-10":] != two["2012-10":])["text_svm"].all()


def test_what_is_evaluated_is_what_predict_would_have_said(economy, quick):
    scored = evaluate(economy, "2015-06", "2016-01", quick).predictions.iloc[[0, -1]]
    for month, row in scored.iterrows():
        call = train(economy.as_of(month), quick).predict(economy.as_of(month))
        said = call.probability_up, call.probability_text, call.probability_macro
        assert said == pytest.approx(row[["default", "text_svm", "macro"]].tolist(), abs=1e-9)
    backtested = probabilities_at(economy, [pd.Period("2011-03"), *scored.index], quick)
    assert backtested.to_dict() == pytest.approx(scored["default"].to_dict())


def test_two_processes_give_the_same_calls(planted, quick, evaluated):
    assert evaluate(planted, START, None, quick, runner=Runner(jobs=2)).predictions.equals(
        evaluated.predictions
    )


def test_a_dask_cluster_gives_the_same_calls(planted, quick, evaluated):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        result = evaluate(planted, START, None, quick, runner=Runner(scheduler=cluster.scheduler_address))
        assert cluster.scheduler.n_tasks > 0
    assert result.predictions.equals(evaluated.predictions)


def test_progress_is_reported(planted, quick):
    seen = {}
    evaluate(
        planted, START, None, quick, runner=Runner(progress=lambda label, *steps: seen.update({label: steps}))
    )
    assert seen["Searching the headlines"] == (5, 5)
    assert seen["Reading the headlines"] == (1, 1)


def test_the_studys_inner_accuracy_stands_beside_its_real_one_with_a_warning(noise, quick):
    result = evaluate(noise, START, None, quick, study=True)
    inner = result.table["inner_accuracy"].dropna()
    assert inner.to_dict() == {"study": train(noise, quick.changed(preset="study")).summary["inner_score"]}
    assert 48 * inner["study"] == pytest.approx(round(48 * inner["study"]))  # a share of the 48 months
    assert not result.predictions["study"].equals(result.predictions["text_svm"])
    assert any("not the accuracy to expect" in note.en for note in result.notes)


def test_without_headlines_the_default_is_the_economic_model(noise, quick):
    result = evaluate(noise.without_headlines(), "2005-01", "2030-01", quick)
    assert result.predictions["default"].equals(result.predictions["macro"])
    assert "add nothing" in result.verdict.en
    assert any(note.en.startswith("Scored 2011-01 to 2013-12.") for note in result.notes)


def test_months_that_cannot_be_scored_are_refused_with_those_that_can(noise, quick):
    with pytest.raises(NotEnoughDataError, match="from 2011-01 to 2013-12"):
        evaluate(noise, "2020-01", None, quick)
    with pytest.raises(InputError, match="Swap the months"):
        evaluate(noise, "2013-01", "2012-01", quick)
