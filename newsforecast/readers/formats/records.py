"""JSON and JSON Lines: lists of records, pandas' layouts, and the replies of the central bank and GDELT."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells.numbers import Exact
from newsforecast.readers.formats.encoding import Text
from newsforecast.readers.formats.nesting import POSITION, Record, records_in, unnested
from newsforecast.readers.formats.sheet import Row, Sheet, to_cell
from newsforecast.readers.reading import quoted

_DECODER = json.JSONDecoder(parse_float=Exact, parse_int=Exact, strict=False)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_STRING_OR_EXTRA = re.compile(rf"{_STRING.pattern}|(?://|```)[^\n]*|,(?=\s*+[]}}])", re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_POINT_NUMBER = re.compile(r"-?\d+\.\d+")


def json_sheet(text: Text, stories: bool) -> Sheet:
    understood = {"format": "JSON", "encoding": text.description}
    if _is_json_lines(text):
        return _sheet(lambda: _lines(text), understood | {"format": "JSON Lines"}, "line", stories)
    try:
        document = _decode_leniently(text.whole())
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: the JSON is broken or cut off ({error.msg}). Correct it, or save it again."
        ) from None
    if isinstance(document, dict) and "Codigo" in document:
        records = _bank_records(document)
    else:
        records = records_in(document, stories)
    return _sheet(lambda: enumerate(records, 1), understood, "record", stories)


def _decode_leniently(text: str) -> Any:
    """JSON that was edited by hand may have comment lines, a code fence or a comma after the last item."""
    try:
        return _decode(text)
    except json.JSONDecodeError:
        return _decode(_STRING_OR_EXTRA.sub(lambda found: found[0] if found[0][0] == '"' else "", text))


def _decode(text: str) -> Any:
    if text.count("[") + text.count("{") > limits.NESTING:
        brackets = _BRACKET.finditer(_STRING.sub("", text))
        for depth in accumulate(1 if bracket[0] in "[{" else -1 for bracket in brackets):
            limits.check_nesting(depth)
    return _DECODER.decode(text)


def _is_json_lines(text: Text) -> bool:
    """Whether a line of its own among the first holds a whole record, and more follows."""
    with text.open() as file:
        lines = [line for line in file.read(2 * limits.FIELD_CHARACTERS).split("\n", 20) if line.strip()]
    return (
        len(lines) > 1
        and lines[0].lstrip().startswith("{")
        and (_record_in(lines[0]) is not None or all(line.startswith("{") for line in lines[:3]))
    )


def _record_in(line: str) -> Record | None:
    try:
        record = _decode(line.strip().removesuffix(","))
    except json.JSONDecodeError:
        return None
    return record if isinstance(record, dict) else None


def _lines(text: Text) -> Iterator[tuple[int, Record]]:
    for number, line in enumerate(text.lines(), 1):
        if line.strip():
            # A broken line is kept under a field of no name, to be rejected with its number.
            yield number, _record_in(line) or {"": line}


def _sheet(
    records: Callable[[], Iterable[tuple[int, Record]]], understood: dict[str, str], unit: str, stories: bool
) -> Sheet:
    def flat() -> Iterator[tuple[int, Record]]:
        return ((number, fields) for number, record in records() for fields in unnested(record, stories))

    names: dict[str, None] = {}
    for _, fields in flat():
        names.update(dict.fromkeys(fields))
        if len(names) > limits.COLUMNS:
            raise limits.past_limit("its number of fields", f"{limits.COLUMNS:,}")

    is_named = not any(name.startswith(POSITION) for name in names)

    def rows() -> Iterator[Row]:
        if names and is_named:
            yield 0, [name.strip() for name in names]
        for count, (line, fields) in enumerate(flat(), 1):
            if any(cells := [to_cell(fields.get(name)) for name in names]):
                yield line if unit == "line" else count, cells

    return Sheet(rows, understood, unit=unit, records=is_named, decimal=".")


def _bank_records(reply: Record) -> list[Record]:
    series = reply.get("Series")
    observations = series.get("Obs") if isinstance(series, dict) else None
    if reply["Codigo"] != "0" or not isinstance(series, dict) or not isinstance(observations, list):
        # Its description is not repeated: the service has been known to echo the request.
        code = quoted(str(reply["Codigo"])[:6])
        raise InputError(f"it is a reply of the central bank with no series (code {code}). Request it again.")
    name = " ".join(str(series[key]) for key in ("descripEsp", "seriesId") if series.get(key)) or "value"
    return [
        {"date": _bank_day(str(one.get("indexDateString"))), name: _bank_value(one)}
        for one in observations
        if isinstance(one, dict)
    ]


def _bank_day(text: str) -> str:
    return re.sub(r"^(\d\d)-(\d\d)-(\d{4})$", r"\3-\2-\1", text)


def _bank_value(observation: Record) -> str:
    is_known = to_cell(observation.get("statusCode")).upper() in ("OK", "")
    text = to_cell(observation.get("value")) if is_known else ""
    return Exact(text) if _POINT_NUMBER.fullmatch(text) else text
