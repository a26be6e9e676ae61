"""What the name of a survey's series says: whether it is a year's GDP growth, and of which year."""

import re
from pathlib import PurePath

from newsforecast.errors import InputError
from newsforecast.readers.cells.names import fold, listed
from newsforecast.readers.reading import Account, quoted

# Until 2018 the bank numbered its series of expected GDP. Since 2019 the number is the target year.
EARLY_SURVEYS = dict(enumerate((16, 17, 18, 19, 20, 21, 22, 23, 31, 36, 37, 38, 39, 80, 81), start=2004))

TARGET_COLUMNS = (
    *("target year", "ano objetivo", "anio objetivo", "ano meta", "ano proyectado", "ano proyeccion"),
    *("ano de proyeccion", "forecast year", "target", "horizonte"),
)
# The third column of our own layout: in either language, or with no header.
_OUR_GROWTH = re.compile(
    r"(expected |tasa de )?(growth|crecimiento)( (pct|rate|esperado|anual|porcentaje))*|column 3"
)
_ANY_VALUE = ("value", "valor", "median", "mediana")
SHAPE = (
    "Give the columns survey_month, target_year and growth_pct, or a column for each year, such as PIB 2026."
)
_YEAR_OF_CODE = {code: year for year, code in EARLY_SURVEYS.items()}
_GDP_CODE = re.compile(r"\bf089 pib v12 (\d+) m\b")
_ANY_CODE = re.compile(r"\bf\d{3} [a-z]")
_GDP = re.compile(r"\b(r?gdp|pib|pbi|producto (interno|bruto)|gross domestic)(\b|\d)")
_OTHER_SUBJECT = re.compile(
    r"\b(inflacion|inflation|ipc|cpi|tpm|tasa de (politica|interes)|(policy|interest|exchange) rate|"
    r"tipo de cambio|dolar|imacec|desempleo|unemployment|consumo|consumption|inversion|investment|fbcf|"
    r"demanda|exportaciones|importaciones|cobre|bc[pu]|bt[pu])\b"
)
_OTHER_MEASURE = re.compile(
    r"\b(trim\w*|quarter\w*|[tq][1-4]|semest\w*|(no ?)?miner[oi]a?|(non ?)?mining|nm|resto|per ?capita|"
    r"(pib|gdp) (del? |of )?(sin|without|(exclu|sector|constru|comerc|industri|manufact|servic|agr)\w*)|"
    r"(construction|manufacturing|services|industrial|farm) gdp|"
    r"nominal|tendencial|trend|potencial|potential|deflact\w*|deflator|brecha|gap|mundial|world|global|"
    r"socios|china|ee ?uu|usa|eurozona|decil\w*|percentil\w*|p\d0|"
    r"m(in|ax)(im\w+)?|desv\w*|std|respuestas|respondents)\b"
)
_SHARE = re.compile(r"(%|porcentaje|per ?cent) (del?|of) (pib|gdp)", re.IGNORECASE)
_YEAR = re.compile(r"(?<![\d.])(?<!referencia )(?<!base )((?:19|20)\d\d)(?!\d| 100)")
_YEARS_ON = {
    2: r"subsiguiente|(dos|2|two) (anos|years)|after next|\b(t|ano|year|y) plus 2\b|\bt 2\b",
    1: r"siguiente|\bsig\b|\bprox|venidero|que viene|(dentro de|a|en) (un|1) ano|\bnext\b|following|"
    r"year ahead|\b(t|ano|year|y) plus 1\b|\bt 1\b",
    0: r"ano (actual|en curso|corriente)|(este|presente|mismo) ano|\bcurrent\b|(this|same) year",
    -1: r"ano (anterior|pasado)|(previous|last|prior) year|\b(t|ano|year|y) minus 1\b",
}
_COMPARISON = re.compile(r"\b(respecto|sobre|vs|versus|over|from)\b[a-z ]*(anterior|previous year)")


def says_gdp(text: str) -> bool:
    return bool(_GDP.search(fold(text)))


def says_otherwise(text: str) -> bool:
    """Whether a name or title is of another subject, or of a part, period or statistic other than ours."""
    words = fold(text)
    if _ANY_CODE.search(words):
        return not _GDP_CODE.search(words)
    return bool(
        _SHARE.search(text)
        or _OTHER_MEASURE.search(words)
        or (_OTHER_SUBJECT.search(words) and not _GDP.search(words))
    )


def _mentions_another_subject(text: str) -> bool:
    return bool(_OTHER_SUBJECT.search(fold(text)))


def target_year(name: str, survey_year: int) -> int | None:
    """
    >>> [target_year(name, 2024) for name in ("PIB, año 2026", "GDP t+1", "F089.PIB.V12.81.M", "PIB")]
    [2026, 2025, 2018, None]
    """
    words = _COMPARISON.sub("", fold(re.sub(r"(?<=\bt) ?- ?(?=1)", " minus ", name.replace("+", " plus "))))
    if (code := _GDP_CODE.search(words)) and len(code[1]) < 4:
        return _YEAR_OF_CODE.get(int(code[1]))
    if years := _YEAR.findall(words):
        return int(years[-1])
    return next((survey_year + ahead for ahead, said in _YEARS_ON.items() if re.search(said, words)), None)


def of_gdp(described: list[str], target: str | None, title: str, account: Account) -> list[str]:
    """The series that say they are GDP growth; else all, if the title says so or the layout is ours."""
    plain = [text for text in described if not says_otherwise(text)]
    if any(map(says_gdp, described)):
        if own := list(filter(says_gdp, plain)):
            return own
    elif not says_otherwise(title) and not _mentions_another_subject(title):
        headings = (title, account.understood.get("sheet", ""), PurePath(account.name).stem)
        heading = next(filter(says_gdp, headings), "")
        if plain and heading and not says_otherwise(heading) and not _mentions_another_subject(heading):
            return plain
        names_target = target is not None and fold(target) in TARGET_COLUMNS
        ours = [
            text
            for text in plain
            if _OUR_GROWTH.fullmatch(fold(text)) or (names_target and fold(text) in _ANY_VALUE)
        ]
        if ours and target:
            return ours
        if not title and all(text.isdigit() for text in described) and not any(map(says_otherwise, headings)):
            account.assume(
                "its columns name only years, and were taken as GDP growth. Name them as PIB 2026 if so.",
                "sus columnas solo indican años, y se tomaron como crecimiento del PIB. "
                "Si lo son, nómbrelas como PIB 2026.",
            )
            return described
    about = next((text for text in (title, *described) if says_otherwise(text)), None)
    cause = (
        f"it is about {quoted(about)}, not GDP growth"
        if about
        else f"it does not say that {listed(described)} is GDP, so it is taken as not GDP growth"
    )
    raise InputError(
        f"{cause}. Download the survey's GDP table, or store this one with `newsforecast import series NAME "
        f"FILE`. If it is GDP growth: {SHAPE[0].lower()}{SHAPE[1:]}"
    )
