import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import survey_labels


def labels(surveys):
    rows = [(pd.Period(month), *pair) for month, growth in surveys.items() for pair in growth.items()]
    return survey_labels(pd.DataFrame(rows, columns=["survey_month", "target_year", "growth_pct"]))


def test_the_revision_compounds_over_the_years():
    found = labels({"2020-05": {2020: 2.0, 2021: 3.0}, "2020-06": {2020: 2.5, 2021: 2.8}})
    assert found.loc["2020-05"].tolist() == pytest.approx([100 * (1.025 * 1.028 / 1.02 / 1.03 - 1), 1])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param({2021: 2.0}, {2021: 2.0, 2022: 3.0}, id="a year enters"),
        pytest.param({2021: 2.0, 2022: -3.0}, {2021: 2.0}, id="a year leaves"),
        pytest.param({2020: 1.0, 2021: 2.0}, {2020: 1.5, 2021: 2.0}, id="an ended year moves"),
        pytest.param({2021: 2.1, 2022: 2.3, 2023: 1.7}, {2021: 1.7, 2022: 2.1, 2023: 2.3}, id="years swap"),
    ],
)
def test_no_change_is_not_up(before, after):
    assert labels({"2020-12": before, "2021-01": after}).to_numpy().tolist() == [[0, 0]]


def test_a_survey_is_labelled_by_the_next_one_however_late():
    found = labels({month: {2020: 2.0} for month in ("2020-01", "2020-02", "2020-04", "2020-05")})
    assert found.index.astype(str).tolist() == ["2020-01", "2020-02", "2020-04"]
    assert survey_labels(Snapshot().expectations).empty


def test_the_real_survey_rose_69_times_in_202_months(chile):
    found = survey_labels(chile.expectations).loc["2010-01":"2026-10"]
    assert (len(found), found["up"].sum(), (found["revision_pct"] == 0).sum()) == (202, 69, 24)
