"""What each stored series is: its kind, its unit, what it follows and its publication lag.

A name or a column's header is read once, to describe a series that is stored without flags. The stages go by
the description alone.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, get_args

from newsforecast.errors import InputError

Kind = Literal["energy", "peak", "driver"]
KINDS = get_args(Kind)
IMACEC, ENERGY, PEAK = "imacec", "energy", "peak"
# The names that the manual suggests for demand, in the order in which a run lists them.
TARGETS = (ENERGY, "residential", "commercial", "industrial", PEAK)
# IMACEC for month t comes out early in t+2, so it trails the as-of month by one.
PUBLICATION_LAGS = {IMACEC: 1, "imacec_sa": 1}
LONGEST_LAG = 24
LONGEST_UNIT = 40

# Each unit's kind, and its size in MWh or MW.
_UNITS: dict[str, tuple[Kind, float]] = {
    **{f"{prefix}Wh": ("energy", size) for prefix, size in (("k", 1e-3), ("M", 1), ("G", 1e3), ("T", 1e6))},
    **{f"{prefix}W": ("peak", size) for prefix, size in (("k", 1e-3), ("M", 1), ("G", 1e3))},
}
_DRIVER_WORDS = re.compile(
    r"\b(imacec|temp|temperatur[ae]s?|prices?|precios?|costs?|costos?|tarif\w+|usd|clp|pesos|index|indice|"
    r"capacity|capacidad|instalada|installed)\b"
)
_CURRENCIES = re.compile(r"\b(m{0,2}usd|m{0,2}clp|pesos|dolares|dollars|eur|euros|uf)\b")
_PEAK_WORDS = re.compile(
    r"\b(peaks?|punta|pico|potencia)\b|^maximas?\b|\b(demanda?|load|carga) max|\bmax\w* (demand|load)"
)
_ENERGY_WORDS = re.compile(r"\b(energy|energia)\b")


@dataclass(frozen=True)
class SeriesInfo:
    """The description that travels with a series.

    Parameters
    ----------
    kind : {"energy", "peak", "driver"}, default "driver"
        An energy is summed over time and a peak is maximised. A driver is anything else.
    unit : str, default ""
        As it is printed, or empty if unknown.
    follows : str, optional
        For a peak, the energy series that it is forecast from.
    lag : int, default 0
        The months by which its latest published value trails the as-of month.
    """

    kind: Kind = "driver"
    unit: str = ""
    follows: str | None = None
    lag: int = 0

    @property
    def is_demand(self) -> bool:
        return self.kind != "driver"

    @property
    def annual_measure(self) -> Literal["total", "maximum"]:
        return "maximum" if self.kind == "peak" else "total"

    def __str__(self) -> str:
        words = {"energy": "an energy, summed over time", "peak": "a peak, maximised over time"}
        parts = [words.get(self.kind, "a driver"), f"in {self.unit}" if self.unit else "with no unit"]
        parts += [f"following {self.follows}"] if self.follows else []
        return ", ".join([*parts, f"published {self.lag} month(s) late"] if self.lag else parts)


Catalogue = Mapping[str, SeriesInfo]


def infer_info(name: str, header: str = "", others: Catalogue | None = None) -> SeriesInfo:
    """Describe a series from its name and then its column's header. `others` are the stored series.

    >>> infer_info("peak_north", "Máxima (MW)")
    SeriesInfo(kind='peak', unit='MW', follows='energy_north', lag=0)
    """
    kind = _kind_in(name) or _kind_in(header) or "driver"
    follows = _usual_energy(name, others or {}) if kind == "peak" else None
    return SeriesInfo(kind, unit_in(header) or unit_in(name), follows, PUBLICATION_LAGS.get(name, 0))


def amend_info(
    name: str,
    info: SeriesInfo,
    others: Catalogue,
    *,
    kind: Kind | None = None,
    unit: str | None = None,
    follows: str | None = None,
    lag: int | None = None,
) -> SeriesInfo:
    """`info` with what the user stated, once that is checked against the stored series, `others`."""
    kind = kind or ("peak" if follows else info.kind)
    if kind not in KINDS:
        raise InputError(f"{kind!r} is no kind of series. Choose from: {', '.join(KINDS)}.")
    if name in PUBLICATION_LAGS and kind != "driver":
        raise InputError(f"{name} is the activity index, which is a driver. Leave out --kind and --follows.")
    if lag is not None and not 0 <= lag <= LONGEST_LAG:
        raise InputError(f"The publication lag of {name} is {lag}. Give 0 to {LONGEST_LAG} months.")
    if unit and (len(unit) > LONGEST_UNIT or not unit.isprintable()):
        raise InputError(f"The unit of {name} must be plain text of at most {LONGEST_UNIT} characters.")
    if follows:
        _check_follows(name, kind, follows, others)
    followed = (follows or info.follows or _usual_energy(name, others)) if kind == "peak" else None
    unit = info.unit if unit is None else _standard_unit(unit.strip()) or unit.strip()
    return replace(info, kind=kind, unit=unit, follows=followed, lag=info.lag if lag is None else lag)


def unit_in(text: str) -> str:
    """The unit of energy or power that a header names, or "". A price per MWh has none.

    >>> unit_in("total_gwh"), unit_in("USD/MWh")
    ('GWh', '')
    """
    words = _plain(text)
    units = [] if _DRIVER_WORDS.search(words) or is_money(text) else map(_standard_unit, words.split())
    return next(filter(None, units), "")


def is_money(text: str) -> bool:
    """Whether a header names a currency."""
    return bool(re.search(r"[$€£]", text) or _CURRENCIES.search(_plain(text)))


def unit_ratio(unit: str, other: str) -> float | None:
    """How many of `other` make one `unit`; None unless both are known units of the same kind."""
    (kind, size), (other_kind, other_size) = (_UNITS.get(each, (None, 1.0)) for each in (unit, other))
    return size / other_size if kind and kind == other_kind else None


def _check_follows(name: str, kind: Kind, follows: str, others: Catalogue) -> None:
    if kind != "peak":
        raise InputError(f"Only a peak follows another series, and {name} is not one. Leave out --follows.")
    energies = [other for other in _energies(others) if other != name]
    if follows not in energies:
        raise InputError(
            f"{name} cannot follow {follows!r}, which is no stored energy series (there are: "
            f"{', '.join(energies) or 'none'}). Import that first, with --kind energy."
        )


def _usual_energy(name: str, others: Catalogue) -> str:
    """The energy of the same name, such as energy_north for peak_north; failing that, the only one stored."""
    twin = re.sub(r"peak|punta|pico|potencia", lambda word: ENERGY if word[0] == PEAK else "energia", name)
    energies = [other for other in _energies(others) if other != name and not other.startswith("daily_")]
    if name not in (PEAK, "daily_peak") and twin not in energies and len(energies) == 1:
        return energies[0]
    return twin if twin != name else ENERGY


def _energies(catalogue: Catalogue) -> list[str]:
    return [name for name, info in catalogue.items() if info.kind == "energy"]


def _kind_in(text: str) -> Kind | None:
    words = _plain(text)
    if _DRIVER_WORDS.search(words) or is_money(text):
        return "driver"
    if _PEAK_WORDS.search(words):
        return "peak"
    if unit := unit_in(text):
        return _UNITS[unit][0]
    return "energy" if text in TARGETS or _ENERGY_WORDS.search(words) else None


def _standard_unit(word: str) -> str | None:
    return next((unit for unit in _UNITS if unit.lower() == word.lower()), None)


def _plain(text: str) -> str:
    unaccented = unicodedata.normalize("NFKD", text.lower()).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[a-z]+", unaccented))
