from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.imacec.paths import project_paths
from newsforecast.imacec.percentiles import margins, past_errors
from tests.imacec.economies import cyclical, index, said


def width(series):
    frame = project_paths(Snapshot(series={"imacec": series}), 240).frame
    assert ((frame["low"] > 0) & (frame["low"] < frame["trend"]) & (frame["trend"] < frame["high"])).all()
    return frame["high"] / frame["low"]


def test_the_range_widens_and_is_wider_after_larger_errors():
    steady, volatile = width(index("2019-11")), width(cyclical("2019-11", 3, swing=8))
    assert (steady.diff().dropna() > 0).all() and (volatile > steady).all()


def test_a_short_history_leaves_the_prior_and_says_so():
    short = index("2019-11", first="2017-01")
    assert (width(short) > width(index("2019-11"))).all()
    assert "assumed error" in said(project_paths(Snapshot(series={"imacec": short})))


def test_four_errors_in_five_fall_inside_where_the_record_is_long():
    scale = 5 * margins([], 60)
    errors = np.random.default_rng(0).standard_normal((500, 60)) * scale
    assert (np.abs(errors) < margins(list(errors), 60)).mean() == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize("lag", [1, 2])
def test_the_errors_are_those_that_the_path_of_that_month_made(economy, lag):
    known = replace(economy, lags={"imacec": lag}).as_of("2019-01")
    actual = known.series["imacec"]
    then = project_paths(known.as_of("2016-01")).frame["blended"].loc[: actual.index[-1]]
    errors = past_errors(actual, known.expectations, pd.Period("2019-01"))
    np.testing.assert_allclose(errors[2], np.log(actual[then.index] / then), atol=0.002)
