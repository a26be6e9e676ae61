"""Where the dates of headlines are: in which column, or else in the file's name."""

import re

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_date, parse_time
from newsforecast.readers.formats.sheet import Row, cell_at
from newsforecast.readers.hints import Hints
from newsforecast.readers.reading import quoted

# Two columns that give the same day this often are one date, written twice.
AGREEMENT = 0.9
# A plain number is a likely date only if it falls in these years.
ARCHIVE_YEARS = range(1995, 2046)

_DATE_WORD = re.compile(r"fecha|(?<!candi)date|publi(sh(?!er)|cad|cac)|crea(ted|do|cion)|posted")
_INSTANT_WORD = re.compile(r"time|epoch|unix|\b(utc|gmt|ts|dt|at|hora|dia|day|when|cuando)\b")
_PUBLICATION = re.compile(r"publi|\bpub ?date")
_COUNT_WORD = re.compile(r"\b(id|ids|n|no|nro|num\w*|cod\w*|views|visitas|likes|count|total|index)\b")
_RELATIVE = re.compile(r"hace \w+ \w+|.{1,20} ago|(ayer|hoy|yesterday|today)\b.{0,20}", re.IGNORECASE)
_OLD_AGE = re.compile(r"hace \w+ (d[ií]a|semana|mes|año)\w*|\w+ (day|week|month|year)s? ago", re.IGNORECASE)
_DATE_IN_NAME = re.compile(
    r"(?<!\d)(?:(\d{4})[-_.]?(\d\d)[-_.]?(\d\d)|(\d\d)[-_.]?(\d\d)[-_.]?(\d{4})|(\d{4})[-_.](\d\d)(?![-_.]?\d))(?!\d)"
)


def date_places(header: list[str], body: list[Row], hints: Hints, headline: int) -> tuple[int, ...]:
    """The position of the dates, or those of year, month and day. Empty if no column can hold them."""
    if hints.date_column:
        return (names.choose(header, hints.date_column),)
    others = [place for place in range(len(header)) if place != headline]
    dated = [place for place in others if holds_dates(body, place, header[place])]
    own = [place for place in dated if not names.is_clerical(header[place])]
    year, month, day = (names.find(header, known) for known in (names.YEAR, names.MONTH, names.DAY))
    is_named = any(names.fold(header[place]) in names.DATE for place in own)
    if not is_named and year is not None and month is not None and month not in dated:
        return (year, month) if day is None else (year, month, day)
    if own:
        return (_only_one(own, header, body, others),)
    if hints.date:
        return ()
    # A column called `fecha` in which nothing is a date is still the one meant; its rows will say why not.
    if (unreadable := names.find(header, names.DATE[:2])) is not None:
        return (unreadable,)
    if dated:
        raise InputError(
            f"{quoted(header[dated[0]])} says when its rows were collected or edited, not when they were "
            f"published. To date them so, give --date-column {quoted(header[dated[0]])}."
        )
    if doubtful := [header[place] for place in others if _may_hold_dates(body, place, header[place])]:
        raise InputError(
            f"{names.listed(doubtful)} may hold its dates. If they are dates or Unix times, name the column "
            "with --date-column; otherwise give one day for all the rows with --date."
        )
    return ()


def holds_dates(body: list[Row], place: int, name: str) -> bool:
    """Plain numbers count only under a name that speaks of time."""
    stamps = [parse_date(cell) for cell in _filled(body, place)]
    words = names.fold(name)
    is_named = words in names.DATE or bool(_DATE_WORD.search(words))
    is_timed = bool(_INSTANT_WORD.search(words))
    dates = sum(
        stamp.precision != "Y" and (is_named or not stamp.bare or (is_timed and stamp.offset is not None))
        for stamp in stamps
        if stamp
    )
    return 2 * dates >= len(stamps) > 0


def date_in_name(name: str) -> str | None:
    """
    >>> date_in_name("2024/latercera_2025-01-27_16-39.csv")
    '2025-01-27'
    """
    for found in _DATE_IN_NAME.finditer(re.split(r"[/\\]", name)[-1]):
        spelled = ["-".join(filter(None, found.groups()))]
        if found[0].isdigit():
            spelled.append(f"{found[0][:2]}-{found[0][2:4]}-{found[0][4:]}")
        for text in spelled:
            if (stamp := parse_date(text)) and not (stamp.loose and min(stamp.parts[:2]) > 12):
                return text
    return None


def _only_one(places: list[int], header: list[str], body: list[Row], others: list[int]) -> int:
    """The column that says it is of publication, else the local one. Equals must agree.

    One day for all the rows, beside ages such as `hace 3 meses`, is the day on which they were collected.
    """

    def rank(place: int) -> tuple[bool, int]:
        words = names.fold(header[place])
        return not _PUBLICATION.search(words), names.date_rank(re.sub(r"\w*publi\w*", "", words))

    equals = [place for place in places if rank(place) == min(map(rank, places))]
    named = names.find([header[place] for place in equals], names.DATE)
    best = equals[named or 0]
    rivals = [place for place in equals if place != best and not _agree(body, best, place)]
    if len({cell[:10] for cell in _filled(body, best)}) == 1:
        rivals += [place for place in others if any(map(_OLD_AGE.fullmatch, _filled(body, place)))]
    if rivals:
        several = names.listed(header[place] for place in sorted([best, *rivals]))
        raise InputError(
            f"it has several columns of dates, which disagree: {several}. Choose one with --date-column."
        )
    return best


def _agree(body: list[Row], place: int, other: int) -> bool:
    """Whether `other` gives the same days, whatever the order of their parts, or only the months of them."""
    pairs = ((parse_date(cell_at(cells, place)), parse_date(cell_at(cells, other))) for _, cells in body)
    same = [
        {part % 100 for part in two.parts[: 2 if two.precision == "M" else 3]}
        <= {part % 100 for part in one.parts}
        or ((one.offset is None) != (two.offset is None) and _near(one.parts, two.parts))
        for one, two in pairs
        if one and two
    ]
    return sum(same) >= AGREEMENT * len(same)


def _near(one: tuple[int, int, int], other: tuple[int, int, int]) -> bool:
    """An instant in UTC may fall a day after its local date."""
    return one[:2] == other[:2] and abs(one[2] - other[2]) <= 1


def _may_hold_dates(body: list[Row], place: int, name: str) -> bool:
    cells, words = _filled(body, place), names.fold(name)
    if _COUNT_WORD.search(words) or all(parse_time(cell) is not None for cell in cells):
        return False
    stamps = [stamp for stamp in map(parse_date, cells) if stamp and stamp.precision != "Y"]
    likely = sum(stamp.loose or stamp.parts[0] in ARCHIVE_YEARS for stamp in stamps)
    likely += sum(bool(_RELATIVE.fullmatch(cell)) for cell in cells)
    is_named = words in names.TIME or bool(_DATE_WORD.search(words))
    return 2 * likely >= len(cells) or (is_named and any(re.search(r"\d", cell) for cell in cells))


def _filled(body: list[Row], place: int) -> list[str]:
    return [cell for _, cells in body if (cell := cell_at(cells, place))]
