"""What the paths need of their arguments and of the index."""

import math
from collections.abc import Mapping

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.months import missing_periods, name_periods
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.imacec.options import LARGEST_GROWTH_PCT
from newsforecast.imacec.projection import FEWEST_WHOLE_YEARS, whole_years


def check_arguments(horizon: int, probability_up: float | None) -> None:
    """Refuse a `horizon` under one month, and a `probability_up` that is not a probability."""
    if horizon < 1:
        raise InputError(
            f"The horizon is {horizon} months. Give 1 or more.",
            f"El horizonte es de {horizon} meses. Indique 1 o más.",
        )
    if probability_up is not None and not 0 <= probability_up <= 1:
        raise InputError(
            f"The probability of a rise is {probability_up}. Give one from 0 to 1.",
            f"La probabilidad de un alza es {probability_up}. Indique una entre 0 y 1.",
        )


def check_growth(growth: Mapping[int, float], years: range) -> None:
    """Refuse `growth`, in per cent by year, if a rate is implausible or its year is not among `years`."""
    for year, rate in growth.items():
        if year not in years:
            raise InputError(
                f"Cannot set the growth of {year}. Give years from {years.start} to {years.stop - 1}, "
                "where the horizon ends.",
                f"No se puede fijar el crecimiento de {year}. Indique años entre {years.start} y "
                f"{years.stop - 1}, donde termina el horizonte.",
            )
        if not (math.isfinite(rate) and abs(rate) <= LARGEST_GROWTH_PCT):
            raise InputError(
                f"The growth of {year} is {rate}. Give it in per cent, such as {year}=2.5.",
                f"El crecimiento de {year} es {rate}. Indíquelo en porcentaje, como {year}=2.5.",
            )


def usable_index(known: Snapshot) -> pd.Series:
    """The IMACEC of the snapshot `known`, if it is monthly, positive, unbroken and long enough."""
    index, command = known.require(IMACEC), "`newsforecast import series imacec"
    remedy, remedy_es = f"Import it with {command} FILE`.", f"Impórtela con {command} ARCHIVO`."
    if index.index.freqstr != "M" or index.min() <= 0:
        raise InputError(
            f"The series imacec must be a monthly index above zero. {remedy}",
            f"La serie imacec debe ser un índice mensual mayor que cero. {remedy_es}",
        )
    if len(gaps := missing_periods(index)):
        raise NotEnoughDataError(
            f"The series imacec lacks {name_periods(gaps)}. {remedy}",
            f"La serie imacec tiene meses sin dato; el primero es {gaps[0]}. {remedy_es}",
        )
    first, last = index.index[[0, -1]]
    if len(whole_years(index)) < FEWEST_WHOLE_YEARS:
        raise NotEnoughDataError(
            f"The paths need {FEWEST_WHOLE_YEARS} whole calendar years of imacec, and it runs from "
            f"{first} to {last}. Import a longer history.",
            f"Las trayectorias necesitan {FEWEST_WHOLE_YEARS} años calendario completos de imacec, que va de "
            f"{first} a {last}. Importe una historia más larga.",
        )
    return index
