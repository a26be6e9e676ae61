import numpy as np
import pandas as pd
import pytest

from newsforecast.imacec.revisions import ASSUMED_REVISION, past_revisions
from tests.imacec.economies import surveys


def drifting_surveys(steps):
    """Each survey moves every year's expectation by its step."""
    months = pd.period_range("2010-01", periods=len(steps), freq="M")
    return surveys(
        {
            str(month): dict.fromkeys(range(month.year, month.year + 3), 3 + level)
            for month, level in zip(months, np.cumsum(steps), strict=True)
        }
    )


def test_the_shift_is_what_three_surveys_added_after_a_move():
    revisions = past_revisions(drifting_surveys([0.1] * 60 + [-0.05] * 60))
    assert revisions.after_rise[1:] == pytest.approx([0.3, 0.3])
    assert revisions.after_fall[1:] == pytest.approx([-0.15, -0.15])
    assert revisions.rate_of_rises == pytest.approx(0.5, abs=0.01) and not revisions.assumed


def test_one_crisis_does_not_set_the_typical_fall():
    revisions = past_revisions(drifting_surveys([0.1] * 60 + [-0.05] * 30 + [-6] + [-0.05] * 30))
    assert revisions.after_fall[1] == pytest.approx(-0.15)


def test_surveys_that_stay_are_neither_rises_nor_falls():
    revisions = past_revisions(drifting_surveys([0.1, 0, 0, -0.1] * 30))
    assert revisions.rate_of_rises == pytest.approx(1 / 4, abs=0.01)
    assert revisions.expected(0) == pytest.approx(revisions.after_fall / 3, rel=0.05)


def test_a_short_history_falls_back_on_stated_shifts_and_says_so():
    revisions = past_revisions(drifting_surveys([0.1] * 4))
    assert revisions.assumed
    assert revisions.after_rise.tolist() == (-revisions.after_fall).tolist() == ASSUMED_REVISION.tolist()
