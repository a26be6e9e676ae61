"""The IMACEC paths: the survey's, its revisions, the planning path with its percentiles, and the user's."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.months import YEAR
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_LONG_RUN_GROWTH
from newsforecast.core.snapshot import Snapshot
from newsforecast.imacec import caveats
from newsforecast.imacec.checks import check_arguments, check_growth, usable_index
from newsforecast.imacec.expectations import expected_rates, repeat_last
from newsforecast.imacec.percentiles import PRIOR_YEARS, margins, past_errors
from newsforecast.imacec.planning import TESTED_YEARS, blended_growth, towards_long_run
from newsforecast.imacec.projection import Projector
from newsforecast.imacec.revisions import by_year, past_revisions
from newsforecast.imacec.trend import trend_growth

# A classifier is never certain, and `adjusted` must stay between `down` and `up`.
PROBABILITY_RANGE = (0.01, 0.99)
TESTED_MONTHS = YEAR * TESTED_YEARS

Rates = dict[int, float]
Scenarios = Mapping[str, Mapping[int, float]]


@dataclass(frozen=True, eq=False)
class Paths:
    """IMACEC under each scenario.

    Attributes
    ----------
    frame : DataFrame
        The index by month, with a column for each scenario.
    growth : DataFrame
        Each whole year's growth in per cent, by year, with the same columns.
    probability_up : float or None
        The weight of a rise in `adjusted`; None without a survey.
    notes : tuple of Note
        What the reader should know.
    """

    frame: pd.DataFrame
    growth: pd.DataFrame
    probability_up: float | None
    notes: tuple[Note, ...]


def project_paths(
    snapshot: Snapshot,
    horizon: int = 60,
    probability_up: float | None = None,
    growth: Mapping[int, float] | None = None,
    *,
    scenarios: Scenarios | None = None,
    long_run_growth: float = DEFAULT_LONG_RUN_GROWTH,
    percentiles: bool = True,
) -> Paths:
    """Project IMACEC under each scenario, from its first unpublished month.

    Parameters
    ----------
    snapshot : Snapshot
        Holds the series `imacec` and, if there is one, the survey. It is cut to its as-of month.
    horizon : int, default 60
        Months past the as-of month.
    probability_up : float, optional
        The chance that the next survey rises. By default, the past rate of rises.
    growth : mapping of int to float, optional
        Per cent by year, for a path named `custom`. The last rate repeats.
    scenarios : mapping of str to mapping, optional
        Per cent by year for each named path. Other years grow as the planning path does.
    long_run_growth : float, default 2.0
        Per cent a year that the planning path tends to after its fifth year.
    percentiles : bool, default True
        Whether to add `low` and `high`, which take most of the time.
    """
    check_arguments(horizon, probability_up)
    known, notes = snapshot.only([IMACEC]).as_of(snapshot.month), list[Note]()
    index, end, last_tested = usable_index(known), known.month + horizon, known.month + TESTED_MONTHS
    if index.index[-1] < known.month - known.lag(IMACEC):
        notes.append(caveats.stale_index(index.index[-1]))
    # Five whole years at least are projected and then cut, so that no month depends on the horizon.
    projector = Projector(index, max(end, last_tested).year)
    trend = trend_growth(projector)
    if known.expectations.empty:
        planning = towards_long_run(trend, known.month, long_run_growth)
        rates, probability_up = {"trend": planning}, None
        notes.append(caveats.NO_SURVEY)
    else:
        rates, probability_up = _survey_rates(known, projector, trend, probability_up, notes)
        blended = blended_growth(projector, known.expectations, rates["adjusted"])
        rates["blended"] = planning = towards_long_run(blended, known.month, long_run_growth)
    if growth:
        check_growth(growth, range(projector.years[0], end.year + 1))
        custom = repeat_last(growth, next(iter(rates.values())))
        rates["custom"] = _feasible("custom", custom, projector, notes)
    levels = {name: projector.levels(by_years) for name, by_years in rates.items()}
    if percentiles:
        for name, path in _low_and_high(known, projector.levels(planning), notes).items():
            levels[name], rates[name] = path, projector.growth_at_levels(path)
    for name, listed in (scenarios or {}).items():
        rates[name] = _named_rates(name, listed, planning, projector, notes)
        levels[name] = projector.levels(rates[name])
    if end > last_tested:
        notes.append(caveats.untested(last_tested, long_run_growth))
    frame, table = pd.DataFrame(levels, projector.months), pd.DataFrame(rates).rename_axis("year")
    return Paths(frame.loc[:end], table.loc[: end.year], probability_up, tuple(notes))


def _survey_rates(
    known: Snapshot, projector: Projector, trend: Rates, probability_up: float | None, notes: list[Note]
) -> tuple[dict[str, Rates], float]:
    latest = known.expectations["survey_month"].max()
    survey = _feasible("survey", expected_rates(known.expectations, trend), projector, notes)
    revisions = past_revisions(known.expectations)
    chance = revisions.rate_of_rises if probability_up is None else probability_up
    shifts = {
        "adjusted": revisions.expected(float(np.clip(chance, *PROBABILITY_RANGE))),
        "up": revisions.after_rise,
        "down": revisions.after_fall,
    }
    rates = {"survey": survey}
    for name, shift in shifts.items():
        rates[name] = projector.revised(survey, by_year(shift, (latest + 1).year, projector.years))
    if latest < known.month:
        notes.append(caveats.stale_survey(latest))
    if revisions.assumed:
        notes.append(caveats.FEW_REVISIONS)
    return rates, chance


def _low_and_high(known: Snapshot, planning: np.ndarray, notes: list[Note]) -> dict[str, np.ndarray]:
    errors = past_errors(known.series[IMACEC], known.expectations, known.month)
    if len(errors) < PRIOR_YEARS:
        notes.append(caveats.FEW_ERRORS)
    factors = np.exp(margins(errors, len(planning)))
    return {"low": planning / factors, "high": planning * factors}


def _named_rates(
    name: str, listed: Mapping[int, float], planning: Rates, projector: Projector, notes: list[Note]
) -> Rates:
    """The settings outlive the years that they list, so a year outside the path is no error."""
    if published := sorted(year for year in listed if year < projector.years[0]):
        notes.append(caveats.years_published(name, published))
    rates = {year: listed.get(year, rate) for year, rate in planning.items()}
    return _feasible(name, rates, projector, notes) if projector.years[0] in listed else rates


def _feasible(name: str, rates: Rates, projector: Projector, notes: list[Note]) -> Rates:
    year, held = projector.years[0], projector.feasible(rates)
    if held[year] != rates[year]:
        notes.append(caveats.infeasible(name, year, rates[year], held[year]))
    return held
