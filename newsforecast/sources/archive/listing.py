"""What an index tells of its sitemaps before they are read: their kind, months and last change."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from newsforecast.sources.addresses import is_web_address, public_name
from newsforecast.sources.archive.scope import EARLIEST, LATEST, Months
from newsforecast.sources.archive.sitemap import Entry

_PICTURES = re.compile(r"foto|photo|(?<!monte)video|image|galer[ií]a|gallery", re.I)
_YEAR_AND_MONTH = re.compile(r"(?<!\d)((?:199|20\d)\d)(?:[-_/]?(0[1-9]|1[0-2])(?:[-_/]?[0-3]\d)?)?(?!\d)")
_YEAR_AND_PAGE = re.compile(r"(?<!\d)(?:199|20\d)\d[-_/](?!(?:0[1-9]|1[0-2])(?!\d))\d{1,3}(?!\d)")
_NUMBER = re.compile(r"\d+")
_PLAIN_PARAMETER = re.compile(r"(?<![^&])(?:page|p|from|year|month|yyyy|mm|dd|date)=[\d-]+")


@dataclass(frozen=True)
class Listed:
    """months: those that its name gives.
    modified: its `lastmod`, where that tells of a change to it and not of a rebuild of them all.
    """

    url: str
    months: Months = (EARLIEST, LATEST)
    modified: str = ""

    @property
    def name(self) -> str:
        """Safe to show, with the parameters that tell one page from another."""
        query = urlsplit(self.url).query if is_web_address(self.url) else ""
        return f"{public_name(self.url)}?{'&'.join(_PLAIN_PARAMETER.findall(query))}".removesuffix("?")

    @property
    def is_of_pictures(self) -> bool:
        return bool(_PICTURES.search(_path(self.url)))


def list_sitemaps(entries: Sequence[Entry]) -> list[Listed]:
    """The sitemaps of one index, from entries whose addresses are whole."""
    is_telling = len({entry.modified[:10] for entry in entries}) > 1
    months = _months_in_names([_path(entry.address) for entry in entries])
    return [
        Listed(entry.address, span or (EARLIEST, LATEST), entry.modified if is_telling else "")
        for entry, span in zip(entries, months, strict=True)
    ]


def _path(url: str) -> str:
    return url.split("/", 3)[-1]


def _months_in_names(names: list[str]) -> list[Months | None]:
    """A number is believed to be a date only if all names of the same pattern have one, and not all the same.

    So the page `sitemap-2017.xml` among `sitemap-1.xml` and the rest is no year, nor is the day of a rebuild.
    """
    months = list(map(_months_in, names))
    patterns = [_NUMBER.sub("0", name) for name in names]
    alike: dict[str, set[Months | None]] = defaultdict(set)
    for pattern, span in zip(patterns, months, strict=True):
        alike[pattern].add(span)
    believed = {pattern for pattern, spans in alike.items() if len(spans) > 1 and None not in spans}
    # In `sitemap-2017-01.xml` to `sitemap-2017-13.xml` the second number counts pages, not months.
    paged = {p for p, name in zip(patterns, names, strict=True) if _YEAR_AND_PAGE.search(name)}
    months = [
        (f"{span[0][:4]}-01", f"{span[1][:4]}-12") if span and pattern in paged else span
        for pattern, span in zip(patterns, months, strict=True)
    ]
    return [span if pattern in believed else None for pattern, span in zip(patterns, months, strict=True)]


def _months_in(name: str) -> Months | None:
    """From the first date in the name to the last.

    >>> _months_in("sitemap3_2017.xml"), _months_in("static/sitemap-2020-01.xml")
    (('2017-01', '2017-12'), ('2020-01', '2020-01'))
    """
    found = _YEAR_AND_MONTH.findall(name)
    if not found:
        return None
    first = min(f"{year}-{month or '01'}" for year, month in found)
    return first, max(f"{year}-{month or '12'}" for year, month in found)
