"""The IMACEC paths: the survey's, its scenarios, its blend with the trend, and the planner's own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, missing_periods, months_between, name_periods
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.imacec.projection import Projector, whole_years
from newsforecast.imacec.revisions import by_year, past_revisions
from newsforecast.imacec.trend import trend_growth

FEWEST_WHOLE_YEARS = 2
LARGEST_GROWTH_PCT = 50
# A classifier is never certain, and `adjusted` must stay between `down` and `up`.
PROBABILITY_RANGE = (0.01, 0.99)
# The survey's weight in `blended` halves with each further year ahead.
SURVEY_HALF_LIFE_MONTHS = 12


@dataclass(frozen=True, eq=False)
class Paths:
    """frame: the index by month, a column for each scenario.
    growth: each whole year's growth in per cent, by year, with the same columns.
    probability_up: the weight of a rise in `adjusted`; None without a survey.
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
) -> Paths:
    """Project IMACEC from its first unpublished month to `horizon` months past the as-of month.

    Without `probability_up` a rise is as likely as it has been so far. `growth` gives the planner's
    own rates, in per cent by year, for a `custom` path.
    """
    _check_arguments(horizon, probability_up)
    known = snapshot.without_headlines().as_of()
    notes: list[Note] = []
    end = known.month + horizon
    # Whole years are projected and then cut, so that the last year has a growth rate too.
    projector = Projector(_usable_index(known, notes), end + (YEAR - end.month))
    trend = trend_growth(projector)
    if known.expectations.empty:
        rates, probability_up = {"trend": trend}, None
        notes.append(_no_survey())
    else:
        rates, probability_up = _survey_rates(known, projector, trend, probability_up, notes)
    if growth:
        rates["custom"] = _custom_rates(growth, next(iter(rates.values())), projector, notes)
    frame = pd.DataFrame({name: projector.follow(by_years) for name, by_years in rates.items()})
    table = pd.DataFrame(rates).loc[list(projector.years)].rename_axis("year")
    return Paths(frame.loc[:end], table, probability_up, tuple(notes))


def _check_arguments(horizon: int, probability_up: float | None) -> None:
    if horizon < 1:
        raise InputError(f"The horizon is {horizon} months. Give 1 or more.")
    if probability_up is not None and not 0 <= probability_up <= 1:
        raise InputError(f"The probability of a rise is {probability_up}. Give one from 0 to 1.")


def _usable_index(known: Snapshot, notes: list[Note]) -> pd.Series:
    index = known.require("imacec")
    remedy = "Import it with `newsforecast import series imacec FILE`."
    if index.index.freqstr != "M" or index.min() <= 0:
        raise InputError(f"The series imacec must be a monthly index above zero. {remedy}")
    if len(gaps := missing_periods(index)):
        raise NotEnoughDataError(f"The series imacec lacks {name_periods(gaps)}. {remedy}")
    if len(whole_years(index)) < FEWEST_WHOLE_YEARS:
        raise NotEnoughDataError(
            f"The paths need {FEWEST_WHOLE_YEARS} whole calendar years of imacec, and it runs from "
            f"{index.index[0]} to {index.index[-1]}. Import a longer history."
        )
    last = index.index[-1]
    if last < known.month - known.lag("imacec"):
        notes.append(
            Note(
                f"IMACEC ends in {last}: the months since are projected. Import or fetch newer figures.",
                f"El IMACEC termina en {last}: los meses siguientes se proyectan. Importe cifras más nuevas.",
            )
        )
    return index


def _survey_rates(
    known: Snapshot,
    projector: Projector,
    trend: dict[int, float],
    probability_up: float | None,
    notes: list[Note],
) -> tuple[dict[str, dict[int, float]], float]:
    latest = known.expectations["survey_month"].max()
    survey = _reachable("survey", _expected_rates(known.expectations, trend), projector, notes)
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
    rates["blended"] = _blend(rates["adjusted"], trend, latest)
    if latest < known.month:
        notes.append(_stale_survey(latest))
    if revisions.assumed:
        notes.append(_few_revisions())
    return rates, chance


def _expected_rates(expectations: pd.DataFrame, trend: dict[int, float]) -> dict[int, float]:
    """Each year's latest expectation, which for a year just ended is that of an earlier survey."""
    latest = expectations.sort_values("survey_month").groupby("target_year")["growth_pct"].last()
    return _repeat_last(latest.to_dict(), trend)


def _repeat_last(given: Mapping[int, float], before: Mapping[int, float]) -> dict[int, float]:
    """A rate for each year of `before`, which supplies those that come before any given one."""
    rates = {}
    for year, fallback in before.items():
        earlier = [other for other in given if other <= year]
        rates[year] = given[max(earlier)] if earlier else fallback
    return rates


def _blend(survey: dict[int, float], trend: dict[int, float], latest: pd.Period) -> dict[int, float]:
    blended = {}
    for year, rate in survey.items():
        ahead = max(0, months_between(latest, pd.Period(year=year, month=1, freq="M")))
        weight = 0.5 ** (ahead / SURVEY_HALF_LIFE_MONTHS)
        blended[year] = weight * rate + (1 - weight) * trend[year]
    return blended


def _custom_rates(
    growth: Mapping[int, float], otherwise: dict[int, float], projector: Projector, notes: list[Note]
) -> dict[int, float]:
    years = projector.years
    for year, rate in growth.items():
        if year not in years:
            raise InputError(
                f"Cannot set the growth of {year}. Give years from {years[0]} to {years[-1]}, "
                "where the horizon ends."
            )
        if not (math.isfinite(rate) and abs(rate) <= LARGEST_GROWTH_PCT):
            raise InputError(f"The growth of {year} is {rate}. Give it in per cent, such as {year}=2.5.")
    return _reachable("custom", _repeat_last(growth, otherwise), projector, notes)


def _reachable(
    name: str, rates: dict[int, float], projector: Projector, notes: list[Note]
) -> dict[int, float]:
    year = projector.years[0]
    held = projector.within_reach(rates)
    if held[year] != rates[year]:
        notes.append(
            Note(
                f"The months left in {year} cannot plausibly bring it to {rates[year]:.2f}% growth: "
                f"the {name} path has {held[year]:.2f}%.",
                f"Los meses que restan de {year} no alcanzan para un crecimiento de "
                f"{_decimal_comma(rates[year])}%: la trayectoria {name} tiene {_decimal_comma(held[year])}%.",
            )
        )
    return held


def _decimal_comma(rate: float) -> str:
    return f"{rate:.2f}".replace(".", ",")


def _no_survey() -> Note:
    return Note(
        "There is no survey of expectations: the activity index is projected from its own past.",
        "No hay encuesta de expectativas: el índice de actividad se proyecta desde su propia historia.",
    )


def _stale_survey(latest: pd.Period) -> Note:
    return Note(
        f"The latest survey is that of {latest}, and the paths rest on it. Import or fetch a newer one.",
        f"La última encuesta es la de {latest}, y las trayectorias se basan en ella. Importe una más nueva.",
    )


def _few_revisions() -> Note:
    return Note(
        "The survey has too few past revisions: the up and down paths use assumed ones.",
        "La encuesta tiene pocas revisiones pasadas: las trayectorias al alza y a la baja usan supuestos.",
    )
