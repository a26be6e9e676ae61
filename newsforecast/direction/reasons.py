"""The inputs that moved a call, each with its effect and a sentence in English and Spanish."""

import pandas as pd
from scipy.special import logit

from newsforecast.core.notes import Note
from newsforecast.direction.call import Reason
from newsforecast.direction.economy import SEASON, EconomicInputs
from newsforecast.direction.macro import INTERCEPT

# Each choice is the words for a value above, at and below zero. {size} is its absolute value.
_WORDS = {
    "more": (
        "{size} points more than|the same as|{size} points less than",
        "{size} puntos más que|lo mismo que|{size} puntos menos que",
    ),
    "above": (
        "{size} points above|level with|{size} points below",
        "{size} puntos por encima de|a la par de|{size} puntos por debajo de",
    ),
    "rose_by": (
        "rose {size} points|did not move|fell {size} points",
        "subió {size} puntos|no cambió|bajó {size} puntos",
    ),
    "rose": ("rose|did not move|fell", "subió|no cambió|bajó"),
    "did_rise": ("rose|did not move|did not rise", "subió|no cambió|no subió"),
    "mostly": (
        "mostly upward|evenly split|mostly downward",
        "sobre todo al alza|parejos|sobre todo a la baja",
    ),
    "side": ("above|level with|below", "por encima de|a la par de|por debajo de"),
    "raise": ("raise|move|lower", "suben|mueven|bajan"),
}
_SENTENCES = {
    "imacec_surprise": (
        "IMACEC grew {more} the survey expected",
        "El IMACEC creció {more} lo que esperaba la encuesta",
    ),
    "last_revision": (
        "Expected growth, summed over the years, {rose_by} in the latest survey",
        "El crecimiento esperado, sumados los años, {rose_by} en la última encuesta",
    ),
    "last_rose": ("The latest survey {did_rise}", "La última encuesta {did_rise}"),
    "earlier_revisions": (
        "The survey's six earlier revisions were {mostly}",
        "Los seis ajustes anteriores de la encuesta fueron {mostly}",
    ),
    "this_year_momentum": (
        "Growth expected for this year {rose_by} in three months",
        "El crecimiento esperado para este año {rose_by} en tres meses",
    ),
    "next_year_momentum": (
        "Growth expected for next year {rose_by} in three months",
        "El crecimiento esperado para el próximo año {rose_by} en tres meses",
    ),
    "surprise": (
        "In its latest month, adjusted IMACEC grew {more} the survey's long-run pace",
        "En su último mes, el IMACEC desestacionalizado creció {more} el ritmo de largo plazo de la encuesta",
    ),
    "previous_surprise": (
        "In the month before its latest, adjusted IMACEC grew {more} the survey's long-run pace",
        "En su penúltimo mes, el IMACEC desestacionalizado creció {more} el ritmo de largo plazo de la "
        "encuesta",
    ),
    "level_surprise": (
        "Adjusted IMACEC stands {above} where the previous three months pointed",
        "El IMACEC desestacionalizado está {above} lo que anticipaban los tres meses anteriores",
    ),
    "acceleration": (
        "IMACEC's yearly growth is {above} its mean of the previous three months",
        "El crecimiento anual del IMACEC está {above} su promedio de los tres meses anteriores",
    ),
    "half_year_pace": (
        "Over six months, IMACEC grew at a yearly rate {above} the survey's long-run growth",
        "En seis meses, el IMACEC creció a una tasa anual {above} la que la encuesta espera a largo plazo",
    ),
    "month_gap": (
        "IMACEC's latest yearly growth is {above} what the survey expects for the year",
        "El último crecimiento anual del IMACEC está {above} lo que la encuesta espera para el año",
    ),
    "quarter_gap": (
        "IMACEC's yearly growth over three months is {above} what the survey expects for the year",
        "El crecimiento anual del IMACEC en tres meses está {above} lo que la encuesta espera para el año",
    ),
    "year_gap": (
        "Activity is on course to grow {more} the survey expects for the year",
        "La actividad va camino de crecer {more} lo que la encuesta espera para el año",
    ),
    "year_gap_news": (
        "The year's likely growth, less the survey's, {rose_by} against the previous three months",
        "El crecimiento probable del año, menos el de la encuesta, {rose_by} frente a los tres meses "
        "anteriores",
    ),
    "unchanged": (
        "The survey stood still in {count} of its last six rounds",
        "La encuesta no cambió en {count} de sus últimas seis rondas",
    ),
    "season": ("The time of year", "La época del año"),
    "policy_report": (
        "The place of this month in the central bank's quarterly cycle of policy reports",
        "El lugar de este mes en el ciclo trimestral del Informe de Política Monetaria",
    ),
    # The inputs made from a stored series, whose name comes before a colon.
    ":last_move": ("{name} {rose} in its latest month", "{name} {rose} en su último mes"),
    ":earlier_moves": (
        "The six earlier moves of {name} were {mostly}",
        "Los seis movimientos anteriores de {name} fueron {mostly}",
    ),
    ":year_ago": (
        "{name} {rose} at this time last year",
        "{name} {rose} en esta época del año pasado",
    ),
    ":change": ("{name} {rose} by {size} on the month", "{name} {rose} {size} en el mes"),
    ":level": (
        "{name} is {size} {side} its mean of the past year",
        "{name} está {size} {side} su promedio del último año",
    ),
    "headlines": (
        "The headlines {raise} the probability by {size} points",
        "Los titulares {raise} la probabilidad en {size} puntos",
    ),
    "limit": (
        "No call goes below 1% or above 99%",
        "Ningún pronóstico baja de 1% ni pasa de 99%",
    ),
}
_NEGLIGIBLE = 1e-12


def list_reasons(
    weights: pd.Series, inputs: EconomicInputs, probability_macro: float, probability_up: float
) -> tuple[Reason, ...]:
    """For the last month of `inputs`, largest first. With the intercept they sum to its log-odds."""
    slopes = weights.drop(INTERCEPT)
    effects = slopes * inputs.scaled.iloc[-1].reindex(slopes.index, fill_value=0.0)
    effects = effects.groupby(lambda name: "season" if name in SEASON[:2] else name, sort=False).sum()
    effects["limit"] = logit(probability_macro) - weights[INTERCEPT] - effects.sum()
    effects["headlines"] = logit(probability_up) - logit(probability_macro)
    values = {**inputs.raw.iloc[-1], "headlines": 100 * (probability_up - probability_macro)}
    moved = effects[effects.abs() > _NEGLIGIBLE].sort_values(key=abs, ascending=False, kind="stable")
    return tuple(
        Reason(name, float(effect), _describe(name, values.get(name, 0.0))) for name, effect in moved.items()
    )


def _describe(input_name: str, value: float) -> Note:
    name, colon, kind = input_name.rpartition(":")
    size = abs(value)
    figure = f"{size:.{0 if size >= 100 else 1 if size >= 0.95 else 2 if size >= 0.01 else 4}f}"
    choice = 0 if value > 0 else 2 if value < 0 else 1
    texts = []
    for language, written in enumerate((figure, figure.replace(".", ","))):
        words = {key: both[language].split("|")[choice].format(size=written) for key, both in _WORDS.items()}
        texts.append(
            _SENTENCES[colon + kind][language].format(name=name, count=round(size), size=written, **words)
        )
    return Note(*texts)
