"""What a user of the default model sees: its notes on faults, and its answer to heat and cold."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from newsforecast import Planner
from tests.demand.models.simulated import monthly

TIME = np.arange(72)


def test_each_fault_is_reported_in_both_languages(cli, workspace):
    energy = monthly(1000 + 80 * np.cos(np.pi * TIME / 6) + np.random.default_rng(0).normal(0, 8, 72))
    energy[:"2005-06"], energy["2007-02"] = 0, 0
    energy["2008-05"] *= 2
    energy["2009-09":] *= 1.3
    workspace.put_series("energy", energy.drop(pd.Period("2006-08")))
    made = json.loads(cli("forecast", "energy", "--horizon", 12, "--json").stdout)
    assert made["annual"][0]["value"] == pytest.approx(12 * 1300, rel=0.02)
    spanish = " ".join(note.es for note in Planner(workspace).forecast("energy").notes)
    for en, es in [
        ("starts late, in 2005-07", "comienza tarde, en 2005-07"),
        ("has a gap in 2006-08", "no tiene cifras en 2006-08"),
        ("is zero in 2007-02", "es cero en 2007-02"),
        ("usual level in 2008-05", "nivel habitual en 2008-05"),
        ("has a step in 2009-09", "da un salto en 2009-09"),
    ]:
        assert en in " ".join(made["notes"]) and es in spanish


@pytest.mark.parametrize(("months", "degrees", "slope"), [((1, 2), 3, 0.03), ((7, 8), -3, 0.015)])
def test_a_hot_summer_or_a_cold_winter_sets_the_years_peak(cli, workspace, tmp_path, months, degrees, slope):
    random = np.random.default_rng(0)
    usual = 15 + 7 * np.cos(np.pi * (TIME - 0.5) / 6)
    temperature = monthly(usual + random.normal(0, 1, 72))
    heat, cold = (temperature - 15).clip(0), (15 - temperature).clip(0)
    seasons = -0.05 * np.cos(np.pi * (TIME - 0.5) / 6)  # evens out the two seasons' usual peaks
    workspace.put_series("temperature", temperature)
    workspace.put_series(
        "peak", 500 * np.exp(0.03 * heat + 0.015 * cold + seasons + random.normal(0, 0.003, 72))
    )

    def forecast(change):
        weather = monthly(usual[:12], "2011-01")
        weather[weather.index.month.isin(months)] += change
        weather.rename("temperature").to_csv(tmp_path / "weather.csv", index_label="month")
        output = cli(
            "forecast", "peak", "--horizon", 12, "--future", f"temperature={tmp_path / 'weather.csv'}"
        )
        return pd.read_csv(io.StringIO(output.stdout))["value"].set_axis(range(1, 13))

    ordinary, extreme = forecast(0), forecast(degrees)
    assert extreme.idxmax() in months and extreme.max() > 1.03 * ordinary.max()
    assert np.log(extreme / ordinary)[months[0]] / abs(degrees) == pytest.approx(slope, abs=0.003)
