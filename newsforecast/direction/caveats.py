"""What the classifier tells its reader about the data that it had, and its verdict on the headlines."""

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import survey_interval, survey_months
from newsforecast.direction.design import FEWEST_TEXT_MONTHS
from newsforecast.direction.economy import IMACEC_EXPECTED
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.scores import FEWEST_MONTHS_FOR_A_VERDICT, Gain
from newsforecast.direction.target import FEWEST_OUTCOMES, Target
from newsforecast.errors import NotEnoughDataError
from newsforecast.text.corpus import FEWEST_HEADLINES

STUDY_PRESET = Note(
    "The SVM follows the study's protocol and sees the economic inputs too. Its inner accuracy comes from "
    "the shuffled folds that steered its search: it is not the accuracy to expect.",
    "La SVM sigue el protocolo del estudio y también ve los datos económicos. Su acierto interno proviene de "
    "las particiones aleatorias que guiaron la búsqueda: no es el acierto que cabe esperar.",
)


def too_few_outcomes(count: int, month: pd.Period, target: Target) -> NotEnoughDataError:
    if target.name:
        return NotEnoughDataError(
            f"The classifier needs {FEWEST_OUTCOMES} moves of {target.name} from one month to the next, and "
            f"as of {month} there are {count}. Add earlier months with `newsforecast import series "
            f"{target.name} FILE`, or choose a later month."
        )
    return NotEnoughDataError(
        f"The classifier needs {FEWEST_OUTCOMES} revisions from one survey to the next, and as of {month} "
        f"there are {count}. Add earlier surveys with `newsforecast import expectations FILE` or "
        "`newsforecast fetch bcch`, or choose a later month.",
        f"El clasificador necesita {FEWEST_OUTCOMES} revisiones de una encuesta a la siguiente, y a {month} "
        f"hay {count}. Agregue encuestas anteriores con `newsforecast import expectations FILE` o "
        "`newsforecast fetch bcch`.",
    )


def too_few_headlines(months: int, options: DirectionOptions) -> Note:
    filtered = options.sections or options.keywords
    return Note(
        f"Too few headlines, so the classifier uses the economic inputs alone. It needs {FEWEST_TEXT_MONTHS} "
        f"months of {FEWEST_HEADLINES} or more varied headlines, some followed by a rise and some not; there "
        f"are {months}. Add more with `newsforecast ingest`"
        + (", or loosen direction.sections and direction.keywords." if filtered else "."),
        f"Hay muy pocos titulares, así que el clasificador usa solo los datos económicos. Necesita "
        f"{FEWEST_TEXT_MONTHS} meses con {FEWEST_HEADLINES} o más titulares variados, unos seguidos de un "
        f"alza y otros no; hay {months}. Agregue más con `newsforecast ingest`"
        + (", o amplíe direction.sections y direction.keywords." if filtered else "."),
    )


def stale_headlines(snapshot: Snapshot) -> Note:
    month = snapshot.month
    last = snapshot.headlines["date"].max().to_period("M") if len(snapshot.headlines) else month
    en = f" (they are stale: the last is from {last})" if last < month else ""
    es = f" (el último es de {last})" if last < month else ""
    return Note(
        f"{month} has fewer than {FEWEST_HEADLINES} usable headlines{en}, so the call uses the economic "
        "inputs alone. Add that month's with `newsforecast ingest`.",
        f"{month} tiene menos de {FEWEST_HEADLINES} titulares utilizables{es}, así que el pronóstico usa "
        "solo los datos económicos. Agregue los de ese mes con `newsforecast ingest`.",
    )


def economic_caveats(snapshot: Snapshot, options: DirectionOptions, target: Target) -> list[Note]:
    """The inputs that the as-of month lacks. Each counts as neutral."""
    month, notes = snapshot.month, []
    surveys = survey_months(snapshot.expectations)
    due = surveys[-1] + survey_interval(snapshot.expectations) if len(surveys) else month
    if target.name is None and due <= month:
        notes.append(
            Note(
                f"The survey of {due} is not stored, so the call cannot use its revision. "
                "Add it with `newsforecast import expectations FILE`.",
                f"Falta la encuesta de {due}, así que el pronóstico no puede usar su revisión. "
                "Agréguela con `newsforecast import expectations FILE`.",
            )
        )
    own = target.name or "imacec_sa"
    wanted = {**options.indicators, own: snapshot.lag(own)}
    if target.name is None and IMACEC_EXPECTED in snapshot.series:
        wanted[IMACEC_EXPECTED] = max(snapshot.lag(own) - 1, snapshot.lag(IMACEC_EXPECTED))
    for name, lag in wanted.items():
        if name not in snapshot.series or month - lag not in snapshot.series[name].index.asfreq("M"):
            notes.append(_missing_input(name, month - lag, target))
    return notes


def _missing_input(name: str, due: pd.Period, target: Target) -> Note:
    return Note(
        f"The call on {target.name or 'the survey'} does without {name} for {due}, which is not stored. "
        f"Add it with `newsforecast import series {name} FILE`.",
        f"El pronóstico de {target.name or 'la encuesta'} prescinde de {name} de {due}, que no está "
        f"guardado. Agréguelo con `newsforecast import series {name} FILE`.",
    )


def unread_months(unread: int, months: int) -> Note:
    return Note(
        f"In {unread} of the {months} months there were too few headlines to read or to learn from. "
        "There `default` is `macro`, and `text_svm` gives the past rate of rises.",
        f"En {unread} de los {months} meses hubo muy pocos titulares para leer o aprender. "
        "En ellos `default` es `macro` y `text_svm` da la frecuencia pasada de alzas.",
    )


def months_scored(first: pd.Period, last: pd.Period, skipped: int) -> Note:
    return Note(
        f"Scored {first} to {last}. {skipped} of the months asked for have no known outcome, or too few "
        "outcomes before them.",
        f"Se evaluó de {first} a {last}. {skipped} de los meses pedidos no tienen resultado conocido, o "
        "tienen muy pocos resultados anteriores.",
    )


def verdict(gain: Gain) -> Note:
    if gain.months < FEWEST_MONTHS_FOR_A_VERDICT:
        return Note(
            f"The headlines add nothing that can be shown: they could be used in only {gain.months} months.",
            f"Los titulares no aportan nada demostrable: solo pudieron usarse en {gain.months} meses.",
        )
    mean, low, high = (f"{value:+z.3f}" for value in (gain.mean, gain.low, gain.high))
    en = f"Their gain in Brier score over {gain.months} months is {mean} (95% interval {low} to {high})."
    es = f"Su ganancia de Brier en {gain.months} meses es {mean} (intervalo de 95%: {low} a {high})"
    es = es.replace(".", ",") + "."
    if gain.over == "majority":
        en += " That is over the past rate of rises, which did better than the economic inputs."
        es += " Se mide contra la frecuencia pasada de alzas, que acertó más que los datos económicos."
    if gain.is_clear:
        return Note(
            f"The headlines add skill over the economic inputs. {en}",
            f"Los titulares mejoran el pronóstico de los datos económicos. {es}",
        )
    return Note(
        f"The headlines add nothing measurable to the economic inputs. {en}",
        f"Los titulares no aportan nada medible a los datos económicos. {es}",
    )
