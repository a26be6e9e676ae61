import numpy as np
import pandas as pd
import pytest
from scipy.stats import shapiro

from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.inflow import forecast
from newsforecast.inflow.dataset import Dataset
from newsforecast.inflow.forecast import forecast_month
from newsforecast.inflow.models import MODELS, predict
from newsforecast.inflow.options import MODEL_NAMES
from newsforecast.inflow.river import River
from tests.inflow.basin import by_day, simulate

FLOW, CLIMATE = simulate(20, climate_effect=0.2)  # to 2000-12
ORDERED = ["lower_95", "lower_80", "value", "upper_80", "upper_95"]


@pytest.fixture(autouse=True)
def short_record(monkeypatch):
    monkeypatch.setattr(forecast, "RECORD_MONTHS", 3)
    monkeypatch.setattr(forecast, "NETWORK_RECORD_MONTHS", 1)


def said(result):
    return " ".join(map(str, result.notes))


def test_the_command_line_offers_every_model():
    assert tuple(MODELS) == MODEL_NAMES


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_nothing_from_the_month_itself_on_changes_a_forecast(model):
    cut = forecast_month(River.of(FLOW[:"1998-05"], CLIMATE[:"1998-05"]), model=model)
    flow, climate = FLOW.copy(), CLIMATE.copy()
    flow["1998-06":], climate["1998-06":] = 0.0, 99.0
    whole = forecast_month(River.of(flow, climate), "1998-06", model=model)
    np.testing.assert_equal(cut.summary, whole.summary)
    assert (np.diff(cut.table[ORDERED], axis=1) > 0).all()


def test_the_periods_are_the_month_four_months_and_the_coming_snowmelt():
    table = forecast_month(River.of(FLOW), "2000-06").table.set_index("period")
    assert table[["first", "last"]].astype(str).to_numpy().tolist() == [
        ["2000-06", "2000-06"],
        ["2000-06", "2000-09"],
        ["2000-10", "2001-03"],
    ]
    assert np.allclose(table["total"], table["mean"] * [1, 4, 6])
    assert np.allclose(table["volume_hm3"], table["mean"] * [30, 122, 182] * 0.0864)


def test_a_season_under_way_counts_its_observed_months():
    periods = forecast_month(River.of(FLOW), "2000-03").periods
    assert periods["snowmelt"]["observed_months"] == 5
    assert periods["snowmelt"]["total"] == pytest.approx(
        FLOW["1999-10":"2000-02"].sum() + periods["month"]["mean"]
    )


def test_the_snowmelt_season_can_be_the_northern_one():
    season = forecast_month(River.of(FLOW), snowmelt=(4, 7)).periods["snowmelt"]
    assert (str(season["first"]), str(season["last"])) == ("2001-04", "2001-07")


@pytest.mark.parametrize(("factor", "called"), [(0.15, "low"), (8, "high")])
def test_a_drought_is_called_low_and_a_flood_high(factor, called):
    flow = FLOW.copy()
    flow["2000-10":] *= factor
    assert forecast_month(River.of(flow)).periods["month"]["class"] == called


def test_shapiro_wilk_tests_the_months_left_out_residuals():
    flow = FLOW.copy()
    flow["1990-01"] *= 50
    now = flow.index[-1] + 1
    residuals = predict(Dataset.at(River.of(flow), now, now, now), "par", 0).residuals
    result = forecast_month(River.of(flow), model="par")
    assert result.periods["month"]["shapiro_wilk"]["p_value"] == shapiro(residuals).pvalue
    assert "Shapiro-Wilk rejects" in said(result)


@pytest.mark.parametrize(("day", "weeks"), [(6, 0), (7, 1), (13, 1), (14, 2), (25, 2)])
def test_a_daily_file_updates_the_month_from_its_whole_first_weeks(day, weeks):
    result = forecast_month(River.of(by_day(FLOW)[: f"2000-06-{day:02}"]))
    assert (str(result.month), result.weeks) == ("2000-06", weeks)


def test_an_update_sees_the_first_weeks_and_no_later_day():
    daily = by_day(FLOW)
    later, early = daily.copy(), daily.copy()
    later["2000-06-08":] *= 2
    early["2000-06-01":"2000-06-07"] *= 2
    usual, unmoved, moved = (
        forecast_month(River.of(flow), "2000-06", weeks=1).table for flow in (daily, later, early)
    )
    pd.testing.assert_frame_equal(usual, unmoved, check_exact=True)
    assert moved["value"][0] > 1.6 * usual["value"][0]


def test_a_missing_last_month_is_forecast_over_and_widens_the_interval():
    flow, _ = simulate(20)
    fresh, stale = (forecast_month(River.of(flow[:last]), "2000-06") for last in ("2000-05", "2000-02"))
    fresh_width, stale_width = ((one.table["upper_80"] / one.table["lower_80"])[0] for one in (fresh, stale))
    assert stale_width > fresh_width
    assert "latest flow is that of 2000-02" in said(stale)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_a_month_that_is_always_dry_is_forecast_dry(model):
    result = forecast_month(River.of(FLOW.where(FLOW.index.month > 2, 0.0)), model=model)
    assert result.periods["month"]["value"] < 0.001 * FLOW.mean()
    assert result.periods["month"]["class"] is None
    assert (result.table[ORDERED] >= 0).all(axis=None)


def test_the_unit_of_flow_does_not_matter():
    cubic_metres, litres = (forecast_month(River.of(flow)).table[ORDERED] for flow in (FLOW, 1000 * FLOW))
    assert np.allclose(1000 * cubic_metres, litres)


def test_climate_series_that_are_stale_short_or_constant_are_named():
    climate = CLIMATE.assign(soi=CLIMATE["soi"][:"1999-12"], wind=CLIMATE["wind"]["1999-01":], flat=1.0)
    result = forecast_month(River.of(FLOW, climate))
    assert result.climate["series"] == ("nino34",)
    assert "not used for 2001-01: soi, wind, flat." in said(result)


@pytest.mark.parametrize(
    ("flow", "options", "error", "words"),
    [
        (FLOW[:48], {}, NotEnoughDataError, "needs 5 earlier years"),
        (FLOW, {"month": "1970-01"}, NotEnoughDataError, "there are 0"),
        (FLOW, {"month": "2003-01"}, NotEnoughDataError, "over a year before"),
        (0 * FLOW, {}, NotEnoughDataError, "No whole month has a flow above zero"),
        (FLOW, {"weeks": 1}, InputError, "needs daily flows"),
        (by_day(FLOW), {"weeks": 2}, NotEnoughDataError, "first 14 days of 2001-01"),
        (FLOW, {"snowmelt": (0, 13)}, InputError, "from 1 to 12"),
        (FLOW, {"model": "oracle"}, InputError, "Choose from default"),
        (FLOW.groupby(FLOW.index.asfreq("Y")).mean(), {}, InputError, "one value a month"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_the_reason(flow, options, error, words):
    with pytest.raises(error, match=words):
        forecast_month(River.of(flow), **options)
