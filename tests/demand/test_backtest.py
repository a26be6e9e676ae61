import numpy as np
import pandas as pd
import pytest

from benchmarks.stages import backtest_series, paths_of
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError, ModelError, NotEnoughDataError
from newsforecast.imacec.backtest import backtest_paths
from newsforecast.scoring.measures import LIMITS
from tests.demand.planning import decembers, forecasts_of, said, with_series

ORIGINS = decembers(2015, 2017)
AMOUNTS = ["value", *LIMITS]


def run(snapshot, name="energy", origins=ORIGINS, models=("default",), runner=SERIAL):
    return backtest_series(snapshot, name, origins, models, DemandOptions(horizon=24), 1, runner)


@pytest.fixture(scope="module")
def result(economy):
    return run(economy)


def test_the_baseline_scores_what_can_be_worked_out_by_hand(economy, result):
    years = economy.series["energy"]["2015-01":].to_numpy().reshape(5, 12)
    errors = [100 * np.abs(years[:3] / years[ahead : ahead + 3] - 1).mean() for ahead in (1, 2)]
    scores = result.summary["models"]["seasonal_naive"]
    assert [scores["by_year_ahead"][year]["mape"] for year in (1, 2)] == pytest.approx(errors)
    assert (scores["forecasts"], scores["mape"]) == (72, pytest.approx(np.mean(errors)))


def test_each_model_has_every_measure_overall_and_by_year_ahead(result):
    measures = {"mae", "mape", "mpe", "mse", "rmse", "nrmse", "coverage_80", "coverage_95"}
    scores = result.summary["models"]["default"]
    assert measures <= set(scores) and measures <= set(scores["by_year_ahead"][2])
    rows = result.forecasts.query("model == 'default'")
    assert scores["coverage_80"] == rows["actual"].between(rows["lower_80"], rows["upper_80"]).mean()
    assert result.table["model"].tolist() == ["default", "seasonal_naive"]


def test_it_scores_the_very_forecast_and_limits_of_that_month(economy, result):
    made = forecasts_of(economy.as_of(ORIGINS[1]), "energy", horizon=24)["energy"].frame
    scored = result.forecasts[
        (result.forecasts["model"] == "default") & (result.forecasts["origin"] == ORIGINS[1])
    ]
    np.testing.assert_allclose(scored[AMOUNTS], made.query("scenario == 'blended'")[AMOUNTS])


def test_nothing_published_after_an_origin_reaches_its_forecast(economy):
    origin = ORIGINS[0]
    spoiled = {
        name: series.where(series.index <= origin - economy.lag(name), 2 * series)
        for name, series in economy.series.items()
    }
    honest, other = (
        run(each, "peak", [origin]).forecasts for each in (economy, with_series(economy, **spoiled))
    )
    assert honest[AMOUNTS].equals(other[AMOUNTS]) and not honest["actual"].equals(other["actual"])


def test_a_model_that_fails_is_named_and_the_others_are_scored(economy):
    short = with_series(economy, energy=economy.series["energy"]["2015-01":])
    result = run(short, models=["theta", "naive"])
    assert "theta" not in result.summary["models"] and "naive" in result.summary["models"]
    assert "At the origin 2015-12: The model theta" in result.summary["failed"]["theta"]
    assert "theta is not scored" in said(result.notes)
    with pytest.raises(ModelError, match="needs 24 values"):
        run(short, models=["theta"])


def test_origins_near_the_end_are_scored_as_far_as_there_are_outcomes(economy):
    result = run(economy, origins=decembers(2018, 2019), models=["naive"])
    assert result.summary["origins"] == ["2018-12"] and result.summary["models"]["naive"]["forecasts"] == 12
    assert "left out: 2019-12" in said(result.notes)


@pytest.mark.parametrize(("year", "cause"), [(2009, "starts in 2011-01"), (2025, "No origin has an outcome")])
def test_origins_outside_the_series_get_its_span(economy, year, cause):
    with pytest.raises(NotEnoughDataError, match=cause):
        run(economy, origins=decembers(year, year))


def test_two_processes_give_the_same_result(economy, result):
    assert run(economy, runner=Runner(jobs=2)).forecasts.equals(result.forecasts)


def test_a_local_dask_cluster_gives_the_same_result(economy, result):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        on_cluster = run(economy, runner=Runner(scheduler=cluster.scheduler_address))
    assert on_cluster.forecasts.equals(result.forecasts)


def test_paths_are_scored_on_the_months_after_each_origin(economy):
    result = backtest_paths(economy, ORIGINS[:1], [], 24)
    assert list(result.summary["models"]) == ["survey", "adjusted", "up", "down", "blended", "low", "high"]
    path = paths_of(economy.as_of(ORIGINS[0]), 24)["up"][pd.Period("2016-01") :]
    expected = 100 * (path / economy.series["imacec"] - 1).abs().mean()
    assert result.summary["models"]["up"]["mape"] == pytest.approx(expected)


def test_an_unknown_path_lists_the_known_ones(economy):
    with pytest.raises(InputError, match="Choose from: survey"):
        backtest_paths(economy, ORIGINS, ["default"], 24)


def test_an_index_with_a_gap_is_done_without_as_in_a_run(economy):
    gapped = with_series(economy, imacec=economy.series["imacec"].drop(pd.Period("2012-05")))
    assert run(gapped).summary["models"] == run(with_series(economy, imacec=None)).summary["models"]
