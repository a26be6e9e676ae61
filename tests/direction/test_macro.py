from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.survey import survey_labels
from newsforecast.direction.economy import economic_inputs, study_inputs
from newsforecast.direction.evaluation import evaluate
from newsforecast.direction.training import train


@pytest.mark.parametrize("month", ["2015-12", "2016-01", "2017-06"])
def test_a_months_inputs_use_only_what_was_published(economy, month):
    full = replace(economy, lags={"temperature": 2})
    months = pd.period_range("2013-01", "2019-01", freq="M")
    for inputs in (lambda *given: economic_inputs(*given, full.lags).scaled, study_inputs):
        then = inputs(full.as_of(month), pd.PeriodIndex([month], freq="M"))
        pd.testing.assert_series_equal(then.loc[month], inputs(full, months).loc[month])
        assert (then.iloc[0] != 0).sum() > 8


def test_an_indicator_helps_only_if_it_is_published_in_time(economy, quick):
    revisions = survey_labels(economy.expectations)["revision_pct"]
    surprises = (revisions - 0.3 * revisions.shift(fill_value=0)).cumsum()
    known = replace(economy.without_headlines(), series={"copper": surprises})

    def brier(**indicators):
        result = evaluate(known, "2016-01", None, quick.changed(indicators=indicators))
        return result.table.loc["macro", "brier"]

    assert brier(copper=0) < brier() - 0.05
    assert brier(copper=2) > brier() - 0.02


def test_a_daily_indicator_counts_by_its_monthly_mean(economy):
    monthly = economy.series["temperature"]
    daily = monthly.resample("D").ffill()
    as_months, as_days = (
        economic_inputs(replace(economy, series={"own": values}), monthly.index[24:], {"own": 1}).scaled
        for values in (monthly, daily)
    )
    assert as_days["own:change"].abs().min() > 0
    np.testing.assert_allclose(as_days, as_months, atol=1e-9)


def test_a_missing_input_is_named_and_the_call_is_still_made(noise, quick):
    known = noise.without_headlines()
    call = train(known, quick.changed(indicators={"copper": 1})).predict(known)
    assert 0 < call.probability_up < 1
    assert any("without copper for 2013-12" in note.en for note in call.notes)
