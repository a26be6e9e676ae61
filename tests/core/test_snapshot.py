from dataclasses import replace

import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import NotEnoughDataError


def test_the_cut_holds_what_was_known_in_the_first_days_of_the_next_month(economy):
    known = economy.as_of("2018-05")
    assert known.headlines["date"].max().to_period("M") == pd.Period("2018-05")
    assert known.expectations["survey_month"].max() == pd.Period("2018-05")
    ends = {name: str(values.index[-1]) for name, values in known.series.items()}
    assert (ends["energy"], ends["temperature"]) == ("2018-05", "2018-05")
    assert (ends["imacec"], ends["imacec_sa"]) == ("2018-04", "2018-04")


def test_an_indicator_is_cut_by_its_own_lag(economy):
    assert replace(economy, lags={"energy": 3}).as_of("2018-05").series["energy"].index[-1] == pd.Period(
        "2018-02"
    )


def test_days_are_cut_at_the_months_end_and_years_when_they_are_over():
    days = pd.Series(1.0, pd.period_range("2023-05-01", "2023-06-30", freq="D"))
    years = pd.Series(1.0, pd.period_range("2020", "2023", freq="Y"))
    known = Snapshot(series={"days": days, "years": years}).as_of("2023-05")
    assert [str(values.index[-1]) for values in known.series.values()] == ["2023-05-31", "2022"]


def test_the_month_is_the_latest_surveys_else_the_datas(economy):
    early_survey = replace(economy, expectations=economy.as_of("2016-03").expectations)
    assert early_survey.month == pd.Period("2016-03")
    assert Snapshot(series=economy.series).month == pd.Period("2019-12")
    with pytest.raises(NotEnoughDataError, match="empty"):
        Snapshot().as_of()


def test_the_digest_follows_known_data_and_no_other(economy):
    digest = economy.as_of("2016-03").digest()
    assert economy.as_of("2018-01").as_of("2016-03").digest() == digest
    revised = {**economy.series, "energy": economy.series["energy"] + 0.001}
    assert replace(economy, series=revised).as_of("2016-03").digest() != digest
    assert replace(economy, headlines=economy.headlines.iloc[1:]).as_of("2016-03").digest() != digest


def test_a_missing_series_is_told_with_those_that_there_are(economy):
    with pytest.raises(NotEnoughDataError, match=r"energy.*import series gas"):
        economy.require("gas")
