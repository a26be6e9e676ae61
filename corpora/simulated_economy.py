"""A simulated economy for the demo. Nothing here was observed, and no claim of accuracy may rest on it.

Each month brings a shock to the business cycle. That month's headlines reflect it, and the next month's
survey takes it in: so, by construction, the headlines lead the survey.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.snapshot import Snapshot

from .simulated_headlines import write_headlines

MONTHS = pd.period_range("2011-01", "2025-12", freq="M", name="month")
SECTORS = ("residential", "commercial", "industrial")

TREND = np.log(1.028) / 12
PERSISTENCE = 0.88
SHOCK_SIZE = 0.0007
ACTIVITY_SHAPE = np.array([0.98, 0.94, 1.04, 1.01, 1.0, 0.98, 0.97, 0.99, 0.97, 1.01, 1.03, 1.08])

# First month's GWh, elasticity to activity, own growth a year, and the response to a degree of discomfort.
SECTOR_LAWS = {
    "residential": (900, 0.45, 0.016, 0.014),
    "commercial": (750, 0.9, 0.002, 0.007),
    "industrial": (2600, 0.95, -0.004, 0.0),
}


def simulate(seed: int) -> Snapshot:
    """Fifteen simulated years of headlines, survey, IMACEC, weather and five demand series."""
    random = np.random.default_rng(seed)
    shocks = random.standard_normal(len(MONTHS))
    cycle = _persistent(SHOCK_SIZE * shocks, PERSISTENCE)
    level = np.cumsum(TREND + cycle)
    adjusted = 80 * np.exp(level + random.normal(0, 0.003, len(MONTHS)))
    imacec = adjusted * ACTIVITY_SHAPE[MONTHS.month - 1]
    temperature = 15 + 6.3 * np.cos(2 * np.pi * (MONTHS.month.to_numpy() - 1) / 12)
    temperature += random.normal(0, 0.8, len(MONTHS))
    columns = {"imacec": imacec, "imacec_sa": adjusted, "temperature": temperature}
    columns |= _demand(adjusted, temperature, random)
    return Snapshot(
        headlines=write_headlines(MONTHS, mood=shocks + 0.2 * cycle / cycle.std(), random=random),
        expectations=_survey(level, cycle, random),
        series={name: pd.Series(values, MONTHS, name=name).round(3) for name, values in columns.items()},
        simulated=True,
    ).as_of(MONTHS[-1])


def _persistent(shocks: NDArray[np.float64], persistence: float) -> NDArray[np.float64]:
    values = shocks.copy()
    for month in range(1, len(values)):
        values[month] += persistence * values[month - 1]
    return values


def _survey(
    level: NDArray[np.float64], cycle: NDArray[np.float64], random: np.random.Generator
) -> pd.DataFrame:
    """Each survey knows the months before it and expects the cycle to fade."""
    rows = []
    for position, month in enumerate(MONTHS[12:], start=12):
        ahead = np.arange(1, 36 - month.month + 2)
        expected = level[position - 1] + np.cumsum(TREND + cycle[position - 1] * PERSISTENCE**ahead)
        totals = np.exp(np.concatenate([level[:position], expected])).reshape(-1, 12).sum(axis=1)
        growth = 100 * (totals[-3:] / totals[-4:-1] - 1) + random.normal(0, 0.04, 3)
        rows += [(month, month.year + offset, round(rate, 1)) for offset, rate in enumerate(growth)]
    return pd.DataFrame(rows, columns=["survey_month", "target_year", "growth_pct"])


def _demand(
    activity: NDArray[np.float64], temperature: NDArray[np.float64], random: np.random.Generator
) -> dict[str, NDArray[np.float64]]:
    days = MONTHS.days_in_month.to_numpy()
    years = np.arange(len(MONTHS)) / 12
    discomfort = np.abs(temperature - 17)
    demand = {}
    for sector, (start, elasticity, growth, per_degree) in SECTOR_LAWS.items():
        noise = _persistent(random.normal(0, 0.004, len(MONTHS)), 0.95) + random.normal(0, 0.007, len(MONTHS))
        economy = (activity / activity[0]) ** elasticity
        demand[sector] = (
            start * days / 30 * economy * np.exp(growth * years + per_degree * discomfort + noise)
        )
    demand["energy"] = np.sum(list(demand.values()), axis=0)
    load_factor = 0.84 - 0.002 * discomfort + random.normal(0, 0.006, len(MONTHS))
    demand["peak"] = 1000 * demand["energy"] / (24 * days) / load_factor
    return demand
