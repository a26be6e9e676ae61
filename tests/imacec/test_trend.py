import numpy as np
import pandas as pd
import pytest

from newsforecast.imacec.projection import Projector
from newsforecast.imacec.trend import slope_kept, trend_growth
from tests.imacec.economies import index


def test_steady_growth_keeps_its_whole_slope_and_erratic_growth_half():
    def totals(rates):
        return 100 * np.exp(np.cumsum(rates))

    assert slope_kept(totals([0.03] * 12)) == pytest.approx(1)
    assert 0.7 < slope_kept(totals([0.015, 0.045] * 6)) < 0.9
    assert slope_kept(totals([-0.08, 0.09] * 6)) == pytest.approx(0.5, abs=0.01)


def test_a_steady_economy_goes_on_growing_a_little_slower():
    growth = trend_growth(Projector(index("2019-11"), pd.Period("2024-12")))
    assert all(2.1 < rate < 3.05 for rate in growth.values())


def test_a_flat_index_stays_flat():
    growth = trend_growth(Projector(index("2019-11", growth_pct=0), pd.Period("2024-12")))
    assert list(growth.values()) == pytest.approx([0] * 6, abs=1e-9)


def test_a_collapsing_index_never_reaches_zero():
    projector = Projector(index("2019-11", growth_pct=-15), pd.Period("2039-12"))
    assert projector.follow(trend_growth(projector)).min() > 0
