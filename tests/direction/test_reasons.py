from dataclasses import replace

import pandas as pd
import pytest
from scipy.special import expit

from newsforecast.direction.economy import SCALES, economic_inputs
from newsforecast.direction.target import Target
from newsforecast.direction.training import train


def call_on(snapshot, options, **target):
    return train(snapshot, options, target=Target(**target)).predict(snapshot)


def expecting(economy, miss):
    """Each survey expects `miss` points more than the month before it grew."""
    expected = (100 * economy.series["imacec"].pct_change(12) + miss).dropna().shift(freq="M")
    return replace(economy.without_headlines(), series={**economy.series, "imacec_expected": expected})


def test_the_effects_add_up_to_the_call_largest_first(planted, economy, quick):
    plain = economy.without_headlines()
    calls = [
        call_on(planted, quick),
        call_on(plain, quick.changed(indicators={"temperature": 1})),
        call_on(plain, quick, name="energy", falls=True),
    ]
    for call in calls:
        effects = [reason.effect for reason in call.reasons]
        assert expit(call.base_log_odds + sum(effects)) == pytest.approx(call.probability_up)
        assert effects == sorted(effects, key=abs, reverse=True)
        assert all(reason.text.en != reason.text.es for reason in call.reasons)
    assert calls[0].reasons[0].input == "headlines"
    assert {reason.input for reason in calls[1].reasons} > SCALES.keys() - {
        "imacec_surprise",
        "last_revision",
        "this_year_momentum",
        "next_year_momentum",
    }


def test_imacec_below_the_surveys_expectation_is_a_reason_against_a_rise(economy, quick):
    known = expecting(economy, 1.2)
    known.series["imacec_expected"] = known.series["imacec_expected"].iloc[-3:]
    surprise = next(reason for reason in call_on(known, quick).reasons if reason.input == "imacec_surprise")
    assert surprise.text.en == "IMACEC grew 1.2 points less than the survey expected"
    assert surprise.text.es.startswith("El IMACEC creció 1,2 puntos menos que")
    assert surprise.effect < 0


@pytest.mark.parametrize("lags", [{}, {"imacec": 2, "imacec_sa": 2}], ids=str)
def test_an_expectation_is_set_against_the_month_that_it_was_for(economy, lags):
    known = replace(expecting(economy, 0.5), lags=lags).as_of("2018-05")
    inputs = economic_inputs(known, pd.period_range("2017-01", "2018-05", freq="M"), {})
    assert inputs.raw["imacec_surprise"].to_numpy() == pytest.approx(-0.5)
