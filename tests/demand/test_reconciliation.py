import numpy as np
import pytest

from newsforecast.corpora.simulated_economy import SECTORS, simulate
from tests.demand.planning import outlook_of, said, with_series


@pytest.fixture(scope="module")
def known():
    return simulate(seed=1).without_headlines().as_of("2019-12")


def sum_of(outlook, names, scenario=None):
    return sum(outlook.forecast(name, scenario) for name in names)


@pytest.mark.parametrize("scenario", ["blended", "up"])
def test_sectors_add_up_to_energy_which_stays_as_it_was(known, scenario):
    outlook = outlook_of(known, parts=SECTORS)
    np.testing.assert_allclose(sum_of(outlook, SECTORS, scenario), outlook.forecast("energy", scenario))
    assert outlook.forecast("energy", scenario).equals(outlook_of(known).forecast("energy", scenario))
    assert not outlook.notes("residential")


def test_sectors_are_left_alone_unless_the_settings_call_them_parts(known):
    outlook = outlook_of(known)
    assert not np.allclose(sum_of(outlook, SECTORS), outlook.forecast("energy"), rtol=1e-4)


def test_some_of_the_sectors_leave_room_for_the_rest(known):
    some, every = outlook_of(known, parts=SECTORS[:2]), outlook_of(known, parts=SECTORS)
    np.testing.assert_allclose(some.forecast("residential"), every.forecast("residential"), rtol=1e-4)


def test_a_discrepancy_of_either_sign_keeps_its_share(known):
    energy = known.series["energy"]
    stored = with_series(known, energy=energy * np.where(energy.index.year == 2013, 0.99, 1.02))
    outlook = outlook_of(stored, parts=SECTORS)
    np.testing.assert_allclose(1.02 * sum_of(outlook, SECTORS), outlook.forecast("energy"), rtol=1e-5)


def test_a_sector_that_is_behind_takes_what_published_figures_leave(known):
    industrial = known.series["industrial"]
    outlook = outlook_of(with_series(known, industrial=industrial[:-2]), parts=SECTORS)
    np.testing.assert_allclose(outlook.forecast("industrial")[:2], industrial[-2:], rtol=1e-5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda series: 1000 * series, "check their units"),
        (lambda series: None, "no monthly commercial"),
        (lambda series: series[-18:], "one forecast failed"),
    ],
    ids=["other-unit", "absent", "short"],
)
def test_parts_that_cannot_be_reconciled_are_forecast_alone_with_the_cause(known, change, cause):
    stored = with_series(known, commercial=change(known.series["commercial"]))
    outlook = outlook_of(stored, parts=SECTORS, model="theta")
    assert outlook.forecast("residential").equals(outlook_of(known, model="theta").forecast("residential"))
    assert cause in said(outlook.notes("residential"))
