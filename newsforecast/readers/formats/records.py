"""JSON and JSON Lines: lists of records, pandas' layouts, and the replies of the central bank and GDELT."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.cells.names import HEADLINE, fold
from newsforecast.readers.formats.encoding import Text
from newsforecast.readers.formats.sheet import Exact, Row, Sheet, to_cell
from newsforecast.readers.reading import quoted

Record = dict[str, Any]

# Starts the keys made up for a list of lists, which has no names unless its first row gives them.
_POSITION = "\0"
_ENVELOPES = ("data", "articles", "items", "results")
_DECODER = json.JSONDecoder(parse_float=Exact, parse_int=Exact, strict=False)
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_STRING_OR_EXTRA = re.compile(rf"{_STRING.pattern}|(?://|```)[^\n]*|,(?=\s*+[]}}])", re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_POINT_NUMBER = re.compile(r"-?\d+\.\d+")


def json_sheet(text: Text) -> Sheet:
    understood = {"format": "JSON", "encoding": text.description}
    if _is_json_lines(text):
        return _sheet(lambda: _lines(text), understood | {"format": "JSON Lines"}, "line")
    try:
        document = _decode_leniently(text.whole())
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: the JSON is broken or cut off ({error.msg}). Correct it, or save it again."
        ) from None
    if isinstance(document, dict) and "Codigo" in document:
        records = _bank_records(document)
    else:
        records = _records(document)
    return _sheet(lambda: enumerate(records, 1), understood, "record")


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
    records: Callable[[], Iterable[tuple[int, Record]]], understood: dict[str, str], unit: str
) -> Sheet:
    names: dict[str, None] = {}
    for _, record in records():
        names.update(dict.fromkeys(_flattened(record)))
        if len(names) > limits.COLUMNS:
            raise limits.past_limit("its number of fields", f"{limits.COLUMNS:,}")

    is_named = not any(name.startswith(_POSITION) for name in names)

    def rows() -> Iterator[Row]:
        if names and is_named:
            yield 0, [name.strip() for name in names]
        for number, record in records():
            fields = _flattened(record)
            if any(cells := [to_cell(fields.get(name)) for name in names]):
                yield number, cells

    return Sheet(rows, understood, unit=unit, records=is_named, decimal=".")


def _flattened(record: Record, prefix: str = "") -> Record:
    """Inner objects become `source.name`; of a list, the first item stands for all."""
    fields: Record = {}
    for name, value in record.items():
        while isinstance(value, list):
            value = value[0] if value else None
        if isinstance(value, dict):
            fields |= _flattened(value, f"{prefix}{name}.")
        else:
            fields[prefix + name] = value
    return fields


def _records(document: Any) -> list[Record]:
    if isinstance(document, list):
        if document and all(isinstance(item, list) for item in document):
            return [{f"{_POSITION}{place}": value for place, value in enumerate(row)} for row in document]
        return [item if isinstance(item, dict) else {"": item} for item in document]
    return _from_object(document) if document else []


def _from_object(document: Record) -> list[Record]:
    if _has_row_labels(document):
        return [
            {"": key, **(item if isinstance(item, dict) else {"value": item})}
            for key, item in document.items()
        ]
    parts = {name: part for name, part in document.items() if isinstance(part, list | dict)}
    if {"columns", "data"} <= parts.keys() and all(isinstance(row, list) for row in parts["data"]):
        records = [dict(zip(map(str, parts["columns"]), row, strict=False)) for row in parts["data"]]
        labels = parts.get("index") or [None] * len(records)
        return [{"": label, **record} for label, record in zip(labels, records, strict=False)]
    if len(parts) == len(document) and all(map(_is_column, parts.values())):
        return _from_columns(parts)
    inner = {name: held for name, part in parts.items() if (held := _inner_records(part)) is not None}
    # An object with a title is one story, and its lists are tags or authors.
    is_story = any(fold(name) in HEADLINE for name in document.keys() - parts.keys())
    inner = {name: found for name, found in inner.items() if name in _ENVELOPES or (found and not is_story)}
    if inner:
        return inner[max(inner, key=lambda name: (name in _ENVELOPES, len(inner[name])))]
    if len(parts) == len(document) and all(isinstance(part, dict) for part in parts.values()):
        return list(document.values())
    return [document]


def _inner_records(part: list[Any] | Record) -> list[Record] | None:
    """The records under a key such as `articles`; None if it holds something else."""
    if isinstance(part, list):
        return _records(part) if all(isinstance(item, dict | list) for item in part) else None
    if _has_row_labels(part) or any(isinstance(item, list | dict) for item in part.values()):
        return _from_object(part)
    return None


def _has_row_labels(part: Record) -> bool:
    return bool(part) and all(key.isdigit() or parse_date(key) for key in part)


def _is_column(part: list[Any] | Record) -> bool:
    values = part if isinstance(part, list) else list(part.values())
    labelled = isinstance(part, list) or _has_row_labels(part)
    return labelled and bool(values) and not any(isinstance(value, list | dict) for value in values)


def _from_columns(columns: Record) -> list[Record]:
    records: dict[object, Record] = {}
    for name, column in columns.items():
        for label, value in column.items() if isinstance(column, dict) else enumerate(column):
            records.setdefault(label, {"": label})[name] = value
    return list(records.values())


def _bank_records(reply: Record) -> list[Record]:
    series = reply.get("Series")
    observations = series.get("Obs") if isinstance(series, dict) else None
    if reply["Codigo"] != "0" or not isinstance(series, dict) or not isinstance(observations, list):
        # Its description is not repeated: the service has been known to echo the request.
        code = quoted(str(reply["Codigo"])[:6])
        raise InputError(f"it is a reply of the central bank with no series (code {code}). Request it again.")
    name = " ".join(str(series[key]) for key in ("descripEsp", "seriesId") if series.get(key)) or "value"
    return [
        {"date": _bank_day(str(one.get("indexDateString"))), name: _bank_value(to_cell(one.get("value")))}
        for one in observations
        if isinstance(one, dict)
    ]


def _bank_day(text: str) -> str:
    return re.sub(r"^(\d\d)-(\d\d)-(\d{4})$", r"\3-\2-\1", text)


def _bank_value(text: str) -> str:
    return Exact(text) if _POINT_NUMBER.fullmatch(text) else text
