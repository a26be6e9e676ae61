"""A doubt is raised at import and again by the forecast, and each remedy that it names ends it."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

MONTHS = pd.period_range("2019-01", periods=60, freq="M", name="mes")
NOISE = np.random.default_rng(0).normal(0, 0.005, len(MONTHS))
SOUND = pd.Series(5000 * np.exp(0.002 * np.arange(60) + 0.03 * np.cos(MONTHS.month / 2) + NOISE), MONTHS)
SOUND = SOUND.round().rename("gwh")
# What is said of each faulty series, and its faulty months.
FAULTY = {
    "straight back": (10, slice("2022-05", "2022-05")),
    "in its last period": (0.4, slice("2023-12", None)),
    "zero or negative": (0, slice("2022-05", "2022-05")),
    "scope or unit": (0.5, slice(None, "2019-12")),
}


@pytest.fixture
def add(cli, workspace):
    def import_series(values, *flags, name="energy", ok=True):
        text = values if isinstance(values, str) else values.to_csv()
        return cli("import", "series", name, "-", *flags, input=text, ok=ok).stderr

    return import_series


def spoiled(factor, months):
    values = SOUND.copy()
    values.loc[months] *= factor
    return values


def forecast_notes(cli, name="energy"):
    return cli("forecast", name, "--horizon", "12").stderr


@pytest.mark.parametrize("doubt", FAULTY)
def test_the_command_in_a_warning_ends_the_doubt(cli, add, doubt):
    warning = add(spoiled(*FAULTY[doubt]))
    assert doubt in warning and warning in forecast_notes(cli)
    cli(*shlex.split(re.search("`newsforecast (.*?)`", warning)[1]))
    assert doubt not in forecast_notes(cli)


@pytest.mark.parametrize("doubt", list(FAULTY)[:3])
@pytest.mark.parametrize("factor", [1, np.nan], ids=["corrected", "empty"])
def test_a_cell_corrected_or_emptied_replaces_the_doubted_figure(add, workspace, doubt, factor):
    add(spoiled(*FAULTY[doubt]))
    mended = spoiled(factor, FAULTY[doubt][1])
    assert doubt not in add(mended)
    assert workspace.series("energy").to_dict() == mended.dropna().to_dict()


def test_emptying_a_stuck_meters_months_retires_them(add, workspace):
    unknown = spoiled(np.nan, slice("2023-08", None))
    assert "stuck meter" in add(unknown.ffill())
    assert "stuck meter" not in add(unknown) and len(workspace.series("energy")) == 55


def test_an_empty_cell_leaves_a_sound_figure_and_says_how_to_retire_it(add, workspace):
    add(SOUND)
    assert "remove series energy" in add(spoiled(np.nan, slice("2023-12", None)))
    assert len(workspace.series("energy")) == 60


def test_a_wrong_order_of_dates_is_undone_by_the_flags_named(add, workspace):
    text = "fecha,mw\n03/04/2024,1\n05/06/2024,2\n05/07/2024,3\n"
    assert "--date-order mdy (and --replace" in add(text, name="daily_peak")
    assert "date-order" not in add(text, "--date-order", "mdy", "--replace", name="daily_peak")
    assert list(map(str, workspace.series("daily_peak").index)) == ["2024-03-04", "2024-05-06", "2024-05-07"]


def test_a_refusal_recalls_the_assumption_that_caused_it(add, workspace):
    add(SOUND)
    text = "mes,gwh\n2024-01,5.737\n"
    assert "--decimal ," in add(text, ok=False)
    assert add(text, "--decimal", ",") == "" and workspace.series("energy").iloc[-1] == 5737


def test_money_is_stored_as_demand_only_with_its_currency(add):
    assert "--unit" in add(SOUND.rename("Ventas ($)"), ok=False)
    assert add(SOUND.rename("Ventas ($)"), "--unit", "CLP") == ""


def test_rolling_totals_are_refused_until_another_column_is_chosen(add):
    both = pd.DataFrame({"Acumulado 12 meses": SOUND.rolling(12).sum(), "Ventas": SOUND}).to_csv()
    assert "cumulative" in add(both, "--column", "acumulado", ok=False)
    assert add(both, "--column", "ventas") == ""


@pytest.mark.parametrize(
    ("name", "text", "advised"),
    [
        ("energy", "fecha,mwh\n2024-03-14,1\n2024-03-15,2\n2024-03-16,2\n", "daily_energy"),
        ("Energy", "mes,mwh\n2024-03,1\n", "energy"),
    ],
)
def test_a_refused_name_advises_one_that_is_taken(add, name, text, advised):
    assert advised in add(text, name=name, ok=False)
    assert add(text, name=advised) == ""


def test_an_assumption_is_repeated_by_forecast_and_run_until_it_is_confirmed(cli, add):
    text = (SOUND / 1000).to_csv(float_format="%.3f")
    assert "--decimal . confirms it" in add(text)
    assert "read as decimal" in forecast_notes(cli)
    assert "read as decimal" in " ".join(json.loads(cli("run", "--json").stdout)["notes"])
    assert add(text, "--decimal", ".") == "" and "read as decimal" not in forecast_notes(cli)


def test_a_peak_repeats_the_doubts_about_the_energy_that_it_follows(cli, add):
    warning = add(spoiled(*FAULTY["straight back"]))
    add(SOUND.rename("MW") * 1.6, name="peak")
    assert warning in forecast_notes(cli, "peak")


def test_demand_and_the_paths_repeat_the_doubts_about_imacec(cli, add):
    add(SOUND)
    warning = add(spoiled(*FAULTY["straight back"]).rename("índice") / 50, name="imacec")
    assert warning and warning in forecast_notes(cli) and warning in cli("imacec").stderr
