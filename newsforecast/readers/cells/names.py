"""Column names, in Spanish or English and in any case, and finding the one that a user means."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from newsforecast.errors import InputError
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.reading import quoted

# Joins the parts of a name that is spread over several header rows.
LEVELS = " / "
LONGEST_NAME = 400
MOST_LISTED = 12


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


# Folded, and each list best first.
DATE = _names(
    "date, fecha, fecha publicacion, fecha de publicacion, publication date, published, published at, "
    "publishedat, published date, publish date, date published, pubdate, pub date, publicado, seendate, "
    "datetime, fecha hora, fecha y hora, timestamp, periodo, period, survey month, mes encuesta, "
    "fecha encuesta, encuesta, survey, time, ds"
)
YEAR = _names("ano, anio, year, agno, anno, yr, anos, yyyy")
MONTH = _names("mes, month, mon, meses")
QUARTER = _names("trimestre, trim, quarter, qtr")
DAY = _names("dia, day")
HOUR = _names("hora, hour, hr, he, hour ending, hour label, horas, hora del dia, time")
MINUTE = _names("minuto, minutos, minute, minutes")
TIME = frozenset(DATE + YEAR + MONTH + DAY + HOUR + MINUTE)
TEXT = _names("noticia, texto, text")
HEADLINE = (
    *_names("headline, titular, titulo, title, headlines, titulares, titulos, encabezado, title rendered"),
    *TEXT,
)
BESIDE_HEADLINE = {
    "source": _names("source, medio, fuente, outlet, diario, source name, publisher, domain, dominio, sitio"),
    "section": _names("section, seccion, categoria, category, categories"),
    "url": _names("url, link, enlace, enlace noticia, href, vinculo"),
    "body": _names(
        "body, cuerpo, contenido, content, content rendered, content text, texto, text, bajada, resumen, "
        "summary, description, descripcion"
    ),
}
SIMULATED = "simulated"

_NOTE = re.compile(
    r"(fuentes?|sources?|notas?|notes?)( ?\d*| ?\(.\)):|(fuentes?|sources?|notas?|notes?)$|```|# "
)
_TOTAL = re.compile(
    r"(sub|grand )?total(es)?\b|suma?\b|promedio\b|average\b|mean\b|acumulado\b|media$|anual$"
)
_CLERICAL_DATE = re.compile(
    r"scrap|descarg|download|extra[ci]|captur|crawl|fetch|retriev|collect|recolec|recopil|access|consult"
    r"|ingest|insert|export|modif|updat|actualiz|\bedit(ed|ado)|fecha (de )?carga|\b(loaded|saved|imported)"
)
_PAPERWORK_DATE = re.compile(
    r"^(?!.*\b(periodo?|mes|month)\b).*"
    r"\b(emi[st]|factur|boleta|venc|pago|bill|invoice|issue|due\b|paid|publi|release)"
)
_ZONE = re.compile(r"(utc|gmt)\b")


@lru_cache(maxsize=8192)
def fold(name: str) -> str:
    """Lowercase words without accents or punctuation.

    >>> fold(" PERÍODO_de-Publicación ")
    'periodo de publicacion'
    """
    letters = unicodedata.normalize("NFKD", tidy(name[:LONGEST_NAME]).casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def spellings(name: str) -> set[str]:
    """The name folded whole, and each header row's part of it."""
    return {fold(name), *map(fold, name.split(LEVELS))}


def find(names: Sequence[str], known: Iterable[str], taken: Iterable[int | None] = ()) -> int | None:
    """The position of the name that comes first in `known`."""
    skipped = set(taken)
    free = {place: spellings(name) for place, name in enumerate(names) if place not in skipped}
    return next((place for wanted in known for place in free if wanted in free[place]), None)


def matching(names: Sequence[str], wanted: str) -> list[int]:
    """The positions of the closest matches: as typed, then folded, then as whole words, then as any part."""
    key = fold(wanted)
    folded = [fold(name) for name in names]
    if not key:
        return [place for place, name in enumerate(names) if name == wanted]
    tiers = (
        [name == wanted for name in names],
        [name == key for name in folded],
        [key in spellings(name) for name in names],
        [f" {key} " in f" {name} " for name in folded],
        [key in name for name in folded],
    )
    return [place for place, hit in enumerate(next(filter(any, tiers), [])) if hit]


def choose(names: Sequence[str], wanted: str, what: str = "column") -> int:
    """The position of the one name that `wanted` is, or is a part of."""
    places = matching(names, wanted)
    if not places:
        raise InputError(f"it has no {what} {quoted(wanted)}. Choose one of: {listed(names)}.")
    if len(places) > 1:
        several = listed([names[place] for place in places])
        raise InputError(f"{quoted(wanted)} fits several {what}s: {several}. Give more of the name.")
    return places[0]


def listed(names: Iterable[str]) -> str:
    filled = [name for name in names if name]
    more = f" (+{len(filled) - MOST_LISTED})" if len(filled) > MOST_LISTED else ""
    return (", ".join(map(quoted, filled[:MOST_LISTED])) or "none") + more


def is_clerical(name: str) -> bool:
    """Whether a column's dates say when its rows were collected or edited, and not when they happened."""
    return bool(_CLERICAL_DATE.search(fold(name)))


def date_rank(name: str) -> int:
    """Which column of dates is read first: local time, any other, UTC, then a bill's or an edit's."""
    words = fold(name)
    if is_clerical(name) or _PAPERWORK_DATE.match(words):
        return 3
    return 0 if "local" in words else 2 if _ZONE.search(words) else 1


def is_aside(cell: str) -> bool:
    """Whether a cell announces a total or a note."""
    return is_note(cell) or bool(_TOTAL.match(fold(cell)))


def is_note(cell: str) -> bool:
    return bool(_NOTE.match(cell.lower()))


def is_true(cell: str) -> bool:
    return cell.lower() in ("true", "verdadero", "1")
