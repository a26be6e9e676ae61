"""What the reader of a day's forecast should know of that day."""

import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.core.months import TIMEZONE
from newsforecast.core.notes import Note
from newsforecast.hourly.calendar import ONE_DAY
from newsforecast.hourly.history import HOURS, History
from newsforecast.hourly.holiday_effects import NOTABLE_SHIFT

# A last day that lacks no more than this many closing hours counts as over.
SHORT_GAP_HOURS = 3


def unfinished_note(last: pd.Timestamp) -> Note:
    day, after = f"{last:%Y-%m-%d}", f"{last + ONE_DAY:%Y-%m-%d}"
    return Note(
        f"The load stops at hour {last.hour + 1} of {day}, so that day is forecast, from the days before it. "
        f"For the next, give --from {after}.",
        f"La demanda termina en la hora {last.hour + 1} del {day}, así que se pronostica ese día con los "
        f"anteriores. Para el siguiente, use --from {after}.",
    )


def day_notes(history: History) -> list[Note]:
    return [*_evening_notes(history), *_clock_notes(history.days[-1], history.calendar.country)]


def shift_notes(history: History, shift: float) -> list[Note]:
    if abs(shift) < NOTABLE_SHIFT:
        return []
    day, share = f"{history.days[-1]:%Y-%m-%d}", f"{abs(shift):.0%}"
    en, es = ("quieter", "menos") if shift > 0 else ("busier", "más")
    return [
        Note(
            f"{day} is forecast {en} than its day type, by {share} of the gap between a working day and a "
            "Sunday, going by the calendar and by like days in the past.",
            f"El {day} se pronostica con {es} actividad que su tipo de día, en un {share} de la brecha entre "
            "un día hábil y un domingo, según el calendario y días semejantes del pasado.",
        )
    ]


def _evening_notes(history: History) -> list[Note]:
    if pd.notna(history.load[-2, -1 - SHORT_GAP_HOURS :]).any():
        return []
    return [
        Note(
            "The previous evening's load is missing, so expect larger errors than the intervals show.",
            "Falta la demanda de la noche anterior: espere errores mayores que los de los intervalos.",
        )
    ]


def weather_notes(history: History) -> list[Note]:
    day = f"{history.days[-1]:%Y-%m-%d}"
    if not history.has_weather[-1]:
        return [
            Note(
                f"The weather has no row for {day}, so none was used. Add that day's weather forecast to it.",
                f"El tiempo no tiene fila para el {day}, así que no se usó. Agregue su pronóstico.",
            )
        ]
    notes = [
        Note(
            f"The weather given for {day} is taken as exact; any error in it adds to the intervals.",
            f"El tiempo dado para el {day} se toma como exacto; su error se suma a los intervalos.",
        )
    ]
    if not history.has_weather[-1 - WEEK : -1].all():
        notes.append(
            Note(
                f"The weather has gaps in the week before {day}, which weakens its effect.",
                f"El tiempo tiene vacíos en la semana anterior al {day}, lo que debilita su efecto.",
            )
        )
    return notes


def _clock_notes(day: pd.Timestamp, country: str) -> list[Note]:
    if country != "CL":
        return []
    start, end = (t.tz_localize(TIMEZONE, nonexistent="shift_forward") for t in (day, day + ONE_DAY))
    length = (end - start) // pd.Timedelta(hours=1)
    if length == HOURS:
        return []
    en, es = ("hour 1 is skipped", "se omite la hora 1")
    if length > HOURS:
        en, es = ("hour 24 comes twice", "la hora 24 se repite")
    return [
        Note(
            f"Santiago's clock changes: this day has {length} hours, and {en}. All 24 are listed.",
            f"Cambia la hora en Santiago: el día tiene {length} horas y {es}. Se listan las 24.",
        )
    ]
