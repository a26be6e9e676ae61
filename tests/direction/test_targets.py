from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from benchmarks.direction_ablation import STATEMENT_MONTHS, statements
from newsforecast.core.survey import survey_labels
from newsforecast.direction.evaluation import evaluate
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.target import Target
from newsforecast.direction.training import train
from newsforecast.errors import InputError, NotEnoughDataError


@pytest.fixture(scope="module")
def priced(planted):
    """`price` moves as the survey does, so the planted words foretell it."""
    moves = np.sign(survey_labels(planted.expectations)["revision_pct"])
    price = 50 + moves.shift(freq="M").cumsum()
    return replace(planted, expectations=planted.expectations[:0], series={"price": price}).as_of("2014-01")


@pytest.fixture(scope="module")
def quarterly(economy):
    surveys = economy.expectations
    return replace(
        economy.without_headlines(), expectations=surveys[surveys["survey_month"].dt.month % 3 == 0]
    )


def test_a_series_is_called_from_its_own_next_move(priced, quick):
    rises, falls = (
        evaluate(priced, "2012-09", None, quick, target=Target("price", way)) for way in (False, True)
    )
    moves = priced.series["price"].diff().shift(-1)["2012-09":].dropna()
    assert rises.predictions["up"].tolist() == (moves > 0).tolist()
    assert falls.predictions["up"].tolist() == (moves < 0).tolist()
    assert rises.table.loc["text_svm", "auc"] > 0.85
    assert falls.table.loc["text_svm", "auc"] > 0.65


def test_a_late_series_is_learned_only_as_it_is_published(priced, quick):
    late, target = replace(priced, lags={"price": 2}), Target("price")
    scored = evaluate(late, "2013-06", "2013-06", quick, target=target).predictions.iloc[0]
    then = late.as_of("2013-06")
    call = train(then, quick, target=target).predict(then)
    assert str(then.series["price"].index[-1]) == "2013-04"
    said = call.probability_up, call.probability_text, call.probability_macro
    assert said == pytest.approx(scored[["default", "text_svm", "macro"]].tolist(), abs=1e-9)


def test_a_series_that_moves_in_runs_is_called_by_its_momentum(priced, quick):
    months = pd.period_range("2004-01", "2014-01", freq="M")
    rate = pd.Series(np.resize(np.repeat([1, 0, -1, 0], 7), len(months)).cumsum(), months, float)
    known = replace(priced.without_headlines(), series={"rate": rate})
    for falls in (False, True):
        assert (
            evaluate(known, "2008-01", None, quick, target=Target("rate", falls)).table.loc["macro", "auc"]
            > 0.85
        )


def test_a_target_that_cannot_be_called_is_refused_with_the_remedy(priced, quick):
    daily = replace(priced, series={"price": priced.series["price"].resample("D").ffill()})
    with pytest.raises(InputError, match="needs a monthly series"):
        train(daily, quick, target=Target("price"))
    with pytest.raises(NotEnoughDataError, match="import series price"):
        train(priced.as_of("2010-08"), quick, target=Target("price"))


@pytest.mark.parametrize("month", ["2018-06", "2018-08"])
def test_a_quarterly_survey_is_called_for_its_next_round(quarterly, quick, month):
    known = quarterly.as_of(month)
    call = train(known, quick).predict(known)
    assert str(call.survey_month) == "2018-09"
    assert not any("is not stored" in note.en for note in call.notes)


def test_a_quarterly_survey_is_scored_as_it_would_have_been_called(quarterly, quick):
    scored = evaluate(quarterly, "2018-01", "2018-12", quick).predictions
    assert scored.index.astype(str).tolist() == ["2018-03", "2018-06", "2018-09", "2018-12"]
    known = quarterly.as_of("2018-09")
    assert train(known, quick).predict(known).probability_up == pytest.approx(
        scored.loc["2018-09", "default"]
    )


def test_the_banks_statements_foretell_its_rises(data):
    known = statements(data)
    said = evaluate(known, "2008-01", "2022-12", DirectionOptions(), target=Target("rate")).predictions
    said = said[said.index.isin(known.headlines["date"].dt.to_period("M"))][STATEMENT_MONTHS]
    assert (len(said), said["up"].sum()) == (160, 26)
    assert roc_auc_score(said["up"], said["text_svm"]) >= 0.86
