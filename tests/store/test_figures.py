import pandas as pd
import pytest

from newsforecast.errors import InputError


def series(*values, start="2024-01", freq="M"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq=freq), dtype=float)


@pytest.mark.parametrize(("start", "freq"), [("2024-01", "M"), ("2024-02-28", "D"), ("1999", "Y")])
def test_a_series_reads_back_the_same(workspace, start, freq):
    values = series(1.1, 1 / 3, 1e9, start=start, freq=freq)
    workspace.put_series("energy", values)
    assert workspace.series("energy").equals(values)


def test_a_revision_is_told_and_the_old_value_kept(workspace):
    workspace.put_series("imacec", series(100, 101))
    changes = workspace.put_series("imacec", series(100, 101.5, 102))
    assert (changes.added, changes.revised, changes.unchanged) == (1, 1, 1)
    assert "2024-02: 101 -> 101.5" in changes.notes[0].en
    kept = workspace.revisions().iloc[0]
    assert (kept["period"], kept["old_value"], kept["new_value"]) == ("2024-02", 101, 101.5)
    assert pd.Timestamp(kept["replaced_on"]).year >= 2024


def test_a_spreadsheets_rounding_is_no_revision(workspace):
    workspace.put_series("imacec", series(1 / 3))
    assert workspace.put_series("imacec", series(0.333333333333333)).revised == 0


def test_replacing_a_series_keeps_what_it_retires(workspace):
    workspace.put_series("energy", series(1, 2))
    workspace.put_series("energy", series(5, start="2025-01"), replace=True)
    assert workspace.series("energy").tolist() == [5]
    assert workspace.revisions()["old_value"].tolist() == [1, 2]


def test_days_are_not_mixed_into_months(workspace):
    workspace.put_series("energy", series(1, 2))
    with pytest.raises(InputError, match="stored as a monthly"):
        workspace.put_series("energy", series(1, 2, freq="D"))
    assert workspace.series("energy").equals(series(1, 2))


@pytest.mark.parametrize("name", ["", "=cmd|x", "<b>", "../up", "two words"])
def test_a_name_that_is_not_a_word_is_refused(workspace, name):
    with pytest.raises(InputError, match="cannot name a series"):
        workspace.put_series(name, series(1))


def test_a_revised_expectation_is_kept_too(workspace):
    survey = pd.DataFrame({"survey_month": [pd.Period("2024-01")], "target_year": 2024, "growth_pct": 2.0})
    workspace.put_expectations(survey)
    workspace.put_expectations(survey.assign(growth_pct=2.1))
    assert workspace.snapshot().expectations["growth_pct"].tolist() == [2.1]
    assert workspace.revisions()[["period", "old_value"]].to_numpy().tolist() == [["2024-01 for 2024", 2.0]]
