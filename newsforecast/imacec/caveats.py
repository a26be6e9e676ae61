"""What the reader of the paths should know."""

from collections.abc import Iterable

import pandas as pd

from newsforecast.core.notes import Note

NO_SURVEY = Note(
    "There is no survey of expectations: the activity index is projected from its own past.",
    "No hay encuesta de expectativas: el índice de actividad se proyecta desde su propia historia.",
)
FEW_REVISIONS = Note(
    "The survey has too few past revisions: the up and down paths use assumed ones.",
    "La encuesta tiene pocas revisiones pasadas: las trayectorias al alza y a la baja usan supuestos.",
)
FEW_ERRORS = Note(
    "IMACEC's history is short: the low and high paths rest mostly on an assumed error.",
    "La historia del IMACEC es corta: las trayectorias baja y alta se basan sobre todo en un error supuesto.",
)
HINDSIGHT = Note(
    "Named scenarios are scored with today's rates, which were not known at these origins.",
    "Los escenarios con nombre se evalúan con las tasas de hoy, que no se conocían en esos orígenes.",
)


def stale_index(last: pd.Period) -> Note:
    """The index ends in the month `last`, earlier than its lag explains."""
    return Note(
        f"IMACEC ends in {last}: the months since are projected. Import or fetch newer figures.",
        f"El IMACEC termina en {last}: los meses siguientes se proyectan. Importe cifras más nuevas.",
    )


def stale_survey(latest: pd.Period) -> Note:
    """The `latest` survey is older than the as-of month."""
    return Note(
        f"The latest survey is that of {latest}, and the paths rest on it. Import or fetch a newer one.",
        f"La última encuesta es la de {latest}, y las trayectorias se basan en ella. Importe una más nueva.",
    )


def infeasible(name: str, year: int, asked: float, held: float) -> Note:
    """The path `name` was `asked` for a growth in `year`, and is `held` to another, in per cent."""
    return Note(
        f"The months left in {year} cannot plausibly bring it to {asked:.2f}% growth: "
        f"the {name} path has {held:.2f}%.",
        f"Los meses que restan de {year} no alcanzan para un crecimiento de "
        f"{_decimal_comma(asked)}%: la trayectoria {name} tiene {_decimal_comma(held)}%.",
    )


def years_published(name: str, years: Iterable[int]) -> Note:
    """The scenario `name` lists `years` that are already history."""
    listed = ", ".join(map(str, years))
    return Note(
        f"The scenario {name} sets the growth of {listed}, which is already published and stays as it was.",
        f"El escenario {name} fija el crecimiento de {listed}, que ya está publicado y queda como fue.",
    )


def untested(last_tested: pd.Period, long_run: float) -> Note:
    """The paths run past the month `last_tested`, towards `long_run` per cent a year."""
    return Note(
        f"The IMACEC paths are untested after {last_tested}: growth tends to the {long_run:.2f}% a year of "
        "long_run_growth, and low and high extrapolate the errors of the first five years.",
        f"Las trayectorias del IMACEC no están evaluadas después de {last_tested}: el crecimiento tiende al "
        f"{_decimal_comma(long_run)}% anual de long_run_growth, y la baja y la alta extrapolan los errores "
        "de los primeros cinco años.",
    )


def _decimal_comma(rate: float) -> str:
    return f"{rate:.2f}".replace(".", ",")
