"""Faults in a month of readings are repaired, and real events are not."""

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.metering.repair import repair_month

MONTH, HOURS = pd.Period("2023-07"), 744
AFTERNOON = 24 * 11 + 15


def sound(seed=0):
    shape = 100 + 30 * np.sin((np.arange(HOURS) - 9) * np.pi / 12)
    return np.outer(shape, [1, 2, 4]) * np.random.default_rng(seed).normal(1, 0.02, (HOURS, 3))


def repaired(values):
    return repair_month(MONTH, pd.DataFrame(np.vstack([values, [np.nan] * 3])), None)


@pytest.mark.parametrize(
    ("start", "hours", "value", "fault"),
    [
        (AFTERNOON, 1, 200, "spike"),
        (AFTERNOON + 12, 3, 180, "spike"),
        (0, 1, 900, "spike"),
        (HOURS - 1, 1, 900, "spike"),
        (AFTERNOON, 20, 99_999, "spike"),
        (AFTERNOON, 1, -900, "spike"),
        (AFTERNOON, 72, np.nan, "missing"),
        (HOURS - 24, 24, np.nan, "missing"),
        (AFTERNOON, 30, 0, "zero"),
    ],
)
def test_a_fault_changes_neither_peak_nor_energy(start, hours, value, fault):
    values = sound()
    values[start : start + hours, 0] = value
    month = repaired(values)
    assert [(one.node, one.hours, one.fault) for one in month.repairs] == [(0, hours, fault)]
    np.testing.assert_allclose(month.energy, sound().sum(axis=0), rtol=0.002)
    np.testing.assert_allclose(month.peak, sound().max(axis=0), rtol=0.02)


def test_a_stuck_meter_is_replaced():
    values = sound()
    values[AFTERNOON : AFTERNOON + 60, 1] = values[AFTERNOON, 1]
    month = repaired(values)
    assert [one.fault for one in month.repairs] == ["stuck"]
    assert month.energy[1] == pytest.approx(sound()[:, 1].sum(), rel=0.002)


def hot_afternoon(values):
    values[:, 0] *= 1 + 0.45 * np.exp(-(((np.arange(HOURS) - AFTERNOON) / 3) ** 2))


def shared_hour(values):
    values[AFTERNOON] *= 1.4


def small_leap(values):
    values[AFTERNOON, 0] *= 1.2


def transfer(values):
    values[AFTERNOON : AFTERNOON + 30, 0] += 100


def furnace(values):
    values[AFTERNOON % 120 :: 120, 0] += np.linspace(60, 90, 7)[: len(values[AFTERNOON % 120 :: 120])]


def idle_weekends(values):
    values[np.arange(HOURS) // 24 % 7 < 2, 0] = 0


@pytest.mark.parametrize("event", [hot_afternoon, shared_hour, small_leap, transfer, furnace, idle_weekends])
def test_what_really_happens_is_left_alone(event):
    for seed in range(3):
        values = sound(seed)
        event(values)
        month = repaired(values)
        assert month.repairs == []
        assert month.peak.tolist() == values.max(axis=0).tolist()


@pytest.mark.parametrize(
    ("rows", "value", "reason"),
    [
        (slice(300, None), np.nan, "part month"),
        (slice(None, 100), np.nan, "part month"),
        (slice(100, 600), np.nan, "too few readings"),
        (slice(None), 0, "only zeros"),
    ],
)
def test_a_month_that_is_mostly_unknown_gets_no_figure(rows, value, reason):
    values = sound()
    values[rows, 0] = value
    month = repaired(values)
    assert [one.fault for one in month.repairs] == [reason]
    assert month.energy.isna().tolist() == [True, False, False]
