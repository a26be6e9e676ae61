"""CSV and its relatives: finding the delimiter, and getting past quotation marks that were not escaped."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.cells.names import HEADLINE, fold
from newsforecast.readers.formats.encoding import Text
from newsforecast.readers.formats.sheet import Row, Sheet
from newsforecast.readers.hints import DecimalMark

SAMPLE_LINES = 200
SAMPLE_CHARACTERS = 200_000
MOST_LOOSE_QUOTES = 200
MOST_LINES_REREAD = 1_000_000

ONE_COLUMN = "\x1f"
# In order of preference: a comma is the likeliest to be there for another reason.
_NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space", ONE_COLUMN: "none"}
_SUGGESTED_DECIMAL: dict[str, DecimalMark] = {",": ".", " ": ".", ";": ","}
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# A quoted text; a number that runs into the next, as in 2.0-999.9; or a word with any time that follows it.
_SPACED_CELL = re.compile(r'"([^"]{0,400})"|(-?[\d.]{1,20}(?=-\d+\.\d)|\S+(?: \d\d?:\d\d\S*)?)')
_COMMA_BETWEEN_CELLS = re.compile(r"(?<!\d),\S|,[^ \d]")
_FIGURE = re.compile(r"[-+−]?[\d.,]+%?")


def delimited_sheet(text: Text, given: str | None) -> Sheet:
    csv.field_size_limit(max(csv.field_size_limit(), limits.FIELD_CHARACTERS))
    with text.open() as file:
        sample = list(islice(file.read(SAMPLE_CHARACTERS).splitlines(keepends=True), SAMPLE_LINES))
    declared = _SEP_LINE.fullmatch(sample[0]) if sample else None
    delimiter = _named(given) if given else _named(declared[1]) if declared else _detect(sample)
    # A semicolon file that went through a comma-separated Excel comes back with its lines padded.
    padded = delimiter == ";" and any(";" in line and line.endswith(",\n") for line in sample[:2])

    def rows() -> Iterator[Row]:
        lines = (line.rstrip(",\n") + "\n" for line in text.lines()) if padded else text.lines()
        return _with_row_names(islice(_split(lines, delimiter), bool(declared), None))

    understood = {
        "format": "text",
        "encoding": text.description,
        "delimiter": _NAMES.get(delimiter, delimiter),
    }
    return Sheet(rows, understood, spaced=delimiter == " ", decimal=_SUGGESTED_DECIMAL.get(delimiter))


def _named(given: str) -> str:
    delimiter = {"\\t": "\t", **{name: mark for mark, name in _NAMES.items()}}.get(given.lower(), given)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"{given!r} cannot part columns. Give --delimiter one character, tab or space.")
    return delimiter


def _with_row_names(rows: Iterator[Row]) -> Iterator[Row]:
    """R's `write.table` numbers the rows and leaves their column out of the header."""
    top = list(islice(rows, 3))
    if [(cells[0], len(cells) - len(top[0][1])) for _, cells in top[1:]] == [("1", 1), ("2", 1)]:
        top[0][1].insert(0, "")
    return chain(top, rows)


def _detect(sample: list[str]) -> str:
    lines = [f"{line.rstrip()}\n" for line in sample if line.strip()]
    if not lines or (fold(lines[0]) in HEADLINE and not any(mark in sample[0] for mark in ",;\t|")):
        return ONE_COLUMN
    fits = {delimiter: _fit(lines, delimiter) for delimiter in _NAMES if delimiter != ONE_COLUMN}
    best = max(fits, key=fits.__getitem__)
    is_prose = best == "," and fits[best] < 1 and not any(_COMMA_BETWEEN_CELLS.search(line) for line in lines)
    return best if fits[best] > 0.6 and not is_prose else ONE_COLUMN


def _fit(lines: list[str], delimiter: str) -> float:
    """The share of the rows that have one width, plus the share in which a date stands alone."""
    every = [cells for _, cells in _split(lines, delimiter)]
    rows = [cells for cells in every if len(cells) > 1 and (delimiter != " " or _mostly_figures(cells))]
    if not rows:
        return 0.0
    alike = max(Counter(map(len, rows)).values())
    dated = sum(any(map(parse_date, cells[:12])) for cells in rows)
    # Titles and notes may outnumber the rows of a short table, so rows that are mostly dated earn more.
    fit = (alike + dated) / len(every) + 0.8 * (dated > 1 and 2 * dated >= alike)
    return 0.75 * fit if delimiter == " " else fit


def _mostly_figures(cells: list[str]) -> bool:
    return 2 * sum(bool(_FIGURE.fullmatch(cell)) for cell in cells) >= len(cells)


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    if delimiter != " ":
        return _quoted_rows(iter(lines), delimiter)
    numbered = ((number, _SPACED_CELL.findall(line)) for number, line in enumerate(lines, 1))
    return (
        (number, [inside or bare for inside, bare in cells])
        for number, cells in numbered
        if any(map(any, cells))
    )


def _quoted_rows(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    """A record that breaks the rules of quoting is taken as one line, so it cannot swallow those after it."""
    again: deque[str] = deque()
    record: list[str] = []

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(lines, ""):
            record.append(line)
            yield line

    number, reread = 1, 0
    while True:
        try:
            for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
                if len(cells) == 1 or len(record) > 1:
                    cells = _checked(cells, record, delimiter, number)
                if any(cells := list(map(str.strip, cells))):
                    yield number, cells
                number += len(record)
                record.clear()
            return
        except csv.Error:
            limits.check_field(sum(map(len, record)), f"the record at line {number}")
            reread += len(record)
            if reread > MOST_LINES_REREAD:
                raise InputError(
                    f"line {number}: too many quotation marks are unpaired. Save it again."
                ) from None
            if any(cells := _split_leniently(record[0], delimiter, number)):
                yield number, cells
            again.extendleft(reversed(record[1:]))
            record.clear()
            number += 1


def _checked(cells: list[str], lines: list[str], delimiter: str, number: int) -> list[str]:
    if len(lines) > 1 and _are_rows(lines, delimiter, len(cells)):
        raise csv.Error
    return _unwrapped(cells[0], delimiter, number) if len(cells) == 1 else cells


def _are_rows(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether a stray quotation mark joined these lines: each is dated in one column, or is a whole row."""
    first, *others = (line.split(delimiter) for line in lines[:SAMPLE_LINES] if line.strip())
    if delimiter != "," and width > 1 and others and all(len(row) == width for row in (first, *others)):
        return True

    def is_dated(row: list[str], place: int) -> bool:
        stamp = parse_date(row[place].strip()) if -len(row) <= place < len(row) else None
        return stamp is not None and stamp.precision != "Y"

    return any(
        is_dated(first, place) and 2 * sum(is_dated(row, place) for row in others) > len(others)
        for place in (*range(min(len(first), 12)), -1)
        if len(first) > 1
    )


def _unwrapped(cell: str, delimiter: str, number: int) -> list[str]:
    """An Excel that expects another delimiter puts each line in one cell, and saves that cell in quotes."""
    is_row = (
        delimiter != "," or _COMMA_BETWEEN_CELLS.search(cell) or cell[:1].isdigit()
    ) and "\n" not in cell
    return _split_leniently(f"{cell}\n", delimiter, number) if is_row else [cell]


def _split_leniently(line: str, delimiter: str, number: int) -> list[str]:
    if not line.endswith("\n") and line.count('"') % 2:
        raise InputError(f"line {number}: the file ends inside quotes, so it seems cut off. Copy it again.")
    if line.count('"') > MOST_LOOSE_QUOTES:
        return list(map(str.strip, line.split(delimiter)))
    mark = re.escape(delimiter)
    fields = re.findall(
        rf' *(?:"(.{{0,5000}}?)(?<!\\)" *{mark}|([^{mark}]*){mark})', line.rstrip("\n") + delimiter
    )
    return [(re.sub(r'["\\]"', '"', inside) or bare).strip() for inside, bare in fields]
