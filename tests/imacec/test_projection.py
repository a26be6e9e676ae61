import numpy as np

from newsforecast.imacec.projection import Projector, seasonal_shape
from tests.imacec.economies import SHAPE, index


def test_the_shape_comes_from_the_last_five_whole_years():
    flat = index("2020-04", growth_pct=0)
    flat[["2014-07", "2020-02"]] *= 2
    np.testing.assert_allclose(seasonal_shape(flat), SHAPE / SHAPE.sum())
    flat["2015-07"] *= 2
    np.testing.assert_allclose(seasonal_shape(flat)[6] / seasonal_shape(flat)[0], 1.2 * SHAPE[6])


def test_an_economy_that_keeps_its_pace_is_continued_month_for_month():
    projector = Projector(index("2020-04"), 2023)
    path = projector.levels(dict.fromkeys(projector.years, 3.0))
    np.testing.assert_allclose(path, index("2023-12")["2020-05":], rtol=1e-12)


def test_the_unpublished_months_make_up_for_the_published_ones():
    published = index("2020-04")
    published["2020-03"] -= 8
    path = Projector(published, 2020).levels({2020: 3.0})
    steady = index("2020-12")["2020-05":]
    np.testing.assert_allclose(path, steady * (1 + 8 / steady.sum()))
