import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import InputError
from newsforecast.hourly.backtest import backtest_days
from newsforecast.hourly.weather import daily_weather
from tests.hourly.grid import simulate

DAYS = pd.period_range("2021-03-01", periods=2, freq="D")


def station(**columns):
    return pd.DataFrame(columns, DAYS)


def test_stations_are_weighted_among_those_that_report():
    stations = {"north": station(tmax=[30, 30]), "south": station(tmax=[10, np.nan])}
    weather, _ = daily_weather(stations, [3, 1])
    assert weather["temperature_max"].tolist() == [25, 30]


@pytest.mark.parametrize(
    ("column", "variable"),
    [
        ("tmax_c", "temperature_max"),
        ("Temperatura Máxima (°C)", "temperature_max"),
        ("T. mínima", "temperature_min"),
        ("tmid_c", "temperature"),
        ("Humedad relativa", "humidity"),
        ("viento_kmh", "wind"),
        ("Precipitación", "rain"),
    ],
)
def test_columns_are_known_by_their_spanish_or_english_names(column, variable):
    weather, notes = daily_weather({"a": station(**{column: [1, 2], "altitude": [500, 500]})})
    assert list(weather) == [variable]
    assert str(notes[0]).endswith("left out: altitude.")


def test_a_months_mean_is_known_only_once_the_month_is_over():
    monthly = pd.DataFrame({"humidity": [60, 70]}, pd.period_range("2021-02", periods=2, freq="M"))
    weather, _ = daily_weather({"daily": station(tmax=[20, 21]), "monthly": monthly})
    assert weather["last_month_humidity"].tolist() == [60, 60]


@pytest.mark.parametrize("model", ["default", "networks"])
def test_humidity_wind_and_rain_reach_the_models(model):
    load, weather = simulate(100, per_degree=0.01)
    damp, _ = daily_weather({"a": weather.set_axis(["humidity"], axis=1).assign(wind=3.0, rain=0.0)})
    blind, informed = (
        backtest_days(load, "2021-04-20", weather=table, models=[model]).scores[model]["mape"]
        for table in (None, damp)
    )
    assert informed < 0.7 * blind


@pytest.mark.parametrize(
    ("table", "weights", "words"),
    [
        (station(tmax=[80, 85]), (), "not in degrees Celsius"),
        (station(price=[1, 2]), (), "no weather among its columns"),
        (station(tmax=[1, 2]), (1, 2), "one --weight above zero for each"),
        (station(tmax=[1, 2]), (0,), "one --weight above zero for each"),
        (station(tmax=[1, 2]).set_axis(DAYS[[0, 0]]), (), "one row a day"),
    ],
)
def test_unusable_weather_is_refused(table, weights, words):
    with pytest.raises(InputError, match=words):
        daily_weather({"a.csv": table}, weights)
