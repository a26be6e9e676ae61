import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import InputError
from newsforecast.readers import check_series

MONTHS = pd.period_range("2015-01", periods=96, freq="M")
NOISE = np.random.default_rng(0).normal(0, 0.01, len(MONTHS))
# Each January falls by a fifth, which is no jump.
LEVEL = pd.Series(100 * np.exp(0.002 * np.arange(96) + 0.02 * MONTHS.month + NOISE), MONTHS)


def warned(values, stored=None, name="energy"):
    return " ".join(map(str, check_series(name, values, stored)))


def test_a_seasonal_series_and_its_revision_pass_in_silence():
    assert warned(LEVEL, name="imacec") == warned(LEVEL * 1.01, LEVEL) == warned(LEVEL[90:], LEVEL[:90]) == ""


def test_a_gap_is_named_within_the_file_and_after_what_is_stored():
    assert "2016-03" in warned(LEVEL.drop(pd.Period("2016-03")))
    assert "2022-07" in warned(LEVEL["2022-08":], LEVEL[:"2022-06"])


def test_an_old_gap_is_not_named_again():
    assert warned(LEVEL[90:], LEVEL[:90].drop(pd.Period("2016-03"))) == ""


def test_a_jump_is_named_within_the_file_and_at_the_seam():
    shifted = LEVEL.where(MONTHS < "2018-06", 1.3 * LEVEL)
    assert "jumps at 2018-06" in warned(shifted)
    assert "jumps at 2018-06" in warned(shifted["2018-06":], shifted[:"2018-05"])


@pytest.mark.parametrize("name", ["energy", "ventas"])
@pytest.mark.parametrize(("start", "end"), [(0, 96), (95, 96), (90, 90)])
def test_another_unit_is_refused_with_or_without_shared_months(name, start, end):
    with pytest.raises(InputError, match=r"unit.*--replace"):
        check_series(name, 1000 * LEVEL[start:], LEVEL[:end])


def test_another_base_is_refused():
    with pytest.raises(InputError, match=r"-10\.0%.*base"):
        check_series("imacec", 0.9 * LEVEL[60:], LEVEL)


@pytest.mark.parametrize("rates", [100 * LEVEL.pct_change(12).dropna(), LEVEL[:2].rename("Var. anual") / 40])
def test_growth_rates_are_refused_as_an_index_only(rates):
    with pytest.raises(InputError, match="growth rates"):
        check_series("imacec", rates)
    assert "gap" not in warned(rates, name="growth")


def test_an_index_with_a_base_of_one_is_an_index():
    assert warned(LEVEL / 100, name="imacec") == ""


def test_a_demand_of_zero_is_named():
    assert "zero or negative in 2016-03" in warned(LEVEL.mask(MONTHS == "2016-03", 0))


def test_one_year_of_running_totals_is_enough():
    assert "cumulative" in warned(pd.concat([LEVEL[:84], LEVEL[84:].cumsum()]))


def test_a_stuck_demand_is_named_but_not_a_tariff_or_a_flat_contract():
    stuck = LEVEL.mask(MONTHS > "2022-07").ffill()
    assert "repeats one value in 2022-08, 2022-09" in warned(stuck)
    assert warned(stuck, name="price") == warned(0 * LEVEL + 50) == ""
