"""The rows of a JSON document, however deep its lists and objects hold them."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.cells.names import HEADLINE, fold
from newsforecast.readers.cells.numbers import parse_number

Record = dict[str, Any]

# Starts the keys made up for a list of lists, which has no names unless its first row gives them.
POSITION = "\0"
# The column that says which of several lists a row came from.
LIST_NAME = "list"
SAMPLE_ITEMS = 20

_ENVELOPES = ("data", "articles", "items", "results")


def records_in(document: Any, stories: bool) -> list[Record]:
    """The outermost records: a list's items, one of pandas' layouts, or what an envelope holds."""
    if not isinstance(document, list):
        return _from_object(document, stories) if document else []
    if len(document) == 2 and isinstance(document[0], dict) and isinstance(document[1], list):
        return records_in(document[1], stories)  # a page's description, then its records
    if document and all(isinstance(item, list) for item in document):
        if any(row and isinstance(row[0], dict) for row in document):
            return [record for page in document for record in records_in(page, stories)]
        return [{f"{POSITION}{place}": value for place, value in enumerate(row)} for row in document]
    return [item if isinstance(item, dict) else {"": item} for item in document]


def unnested(record: Record, stories: bool) -> Iterator[Record]:
    """A row for each item of the record's lists of figures, or of stories, with the record's other fields.

    Of any other list, such as tags or authors, the first item stands for all.
    """
    fields = _flattened(record)
    lists = {name: items for name, items in fields.items() if isinstance(items, list)}
    if not lists:
        yield fields
        return
    own = {name: value for name, value in fields.items() if name not in lists}
    is_story = stories and _has_headline(own) and (_is_dated(own) or not _holds_dates(list(lists.values())))
    rows = {name: items for name, items in lists.items() if not is_story and _is_sought(name, items, stories)}
    for name in (name for name in lists if name not in rows):
        own |= next(unnested({name: next(iter(lists[name]), None)}, stories))
    columns = {name: items for name, items in rows.items() if not isinstance(items[0], dict | list)}
    for cells in zip_longest(*columns.values()):
        yield _joined(dict(zip(columns, cells, strict=True)), own, stories)
    for name in (name for name in rows if name not in columns):
        label = {LIST_NAME: name} if len(rows) > 1 else {}
        for item in records_in(rows[name], stories):
            named = {key.replace(POSITION, "item "): value for key, value in item.items()}
            yield from (_joined(row, own, stories) | label for row in unnested(named, stories))
    if not rows:
        yield own


def _joined(row: Record, parent: Record, stories: bool) -> Record:
    """A parent's title is no headline, and its dates and counts are not those of a row with its own date."""
    is_dated = _is_dated(row)
    return row | {
        name: value
        for name, value in parent.items()
        if name not in row
        and not (stories and fold(name) in HEADLINE)
        and not (is_dated and (_is_figure(value) or _is_date(value)))
    }


def _flattened(record: Record, prefix: str = "") -> Record:
    """Inner objects become `source.name`, unless their keys are dates."""
    fields: Record = {}
    for name, value in record.items():
        if not isinstance(value, dict):
            fields[prefix + name] = value
        elif value and all(map(_is_date, value)):
            fields[prefix + name] = _labelled(value)
        else:
            fields |= _flattened(value, f"{prefix}{name}.")
    return fields


def _is_sought(name: str, items: list[Any], stories: bool) -> bool:
    leaves = list(_leaves(items, name.rpartition(".")[2]))
    if stories:
        return any(fold(key) in HEADLINE and isinstance(value, str) for key, value in leaves)
    return any(_is_figure(value) or _is_date(value) for _, value in leaves)


def _leaves(part: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(part, dict):
        yield from (leaf for name, value in part.items() for leaf in _leaves(value, name))
    elif isinstance(part, list):
        # A series may open with a run of nulls, so both ends are looked at.
        ends = part[:SAMPLE_ITEMS] + part[SAMPLE_ITEMS:][-SAMPLE_ITEMS:]
        yield from (leaf for item in ends for leaf in _leaves(item, key))
    else:
        yield key, part


def _is_figure(value: Any) -> bool:
    return isinstance(value, str) and parse_number(value) is not None


def _is_date(value: Any) -> bool:
    """Of plain numbers, only Unix times are long enough to be told from figures."""
    stamp = parse_date(value) if isinstance(value, str) else None
    return stamp is not None and (not stamp.bare or (value.isdigit() and len(value) >= 10))


def _is_dated(record: Record) -> bool:
    return any(map(_is_date, record.values()))


def _holds_dates(part: Any) -> bool:
    return any(_is_date(value) for _, value in _leaves(part))


def _has_headline(record: Record) -> bool:
    return any(fold(name) in HEADLINE or fold(name.rpartition(".")[0]) in HEADLINE for name in record)


def _labelled(part: Record) -> list[Record]:
    return [{"": key, **(item if isinstance(item, dict) else {"value": item})} for key, item in part.items()]


def _from_object(document: Record, stories: bool) -> list[Record]:
    if _has_row_labels(document):
        return _labelled(document)
    parts = {name: part for name, part in document.items() if isinstance(part, list | dict)}
    if {"columns", "data"} <= parts.keys() and all(isinstance(row, list) for row in parts["data"]):
        records = [dict(zip(map(str, parts["columns"]), row, strict=False)) for row in parts["data"]]
        labels = parts.get("index") or [None] * len(records)
        return [{"": label, **record} for label, record in zip(labels, records, strict=False)]
    if len(parts) == len(document) and all(map(_is_column, parts.values())):
        return _from_columns(parts)
    inner = {
        name: held for name, part in parts.items() if (held := _inner_records(part, stories)) is not None
    }
    # An object with a title is one story, and its lists are tags or authors.
    is_story = stories and any(fold(name) in HEADLINE for name in document.keys() - parts.keys())
    inner = {name: found for name, found in inner.items() if name in _ENVELOPES or (found and not is_story)}
    sought = [name for name in inner if _is_sought(name, inner[name], stories) and _holds_dates(inner[name])]
    if len(sought) > 1:
        return [{**record, LIST_NAME: name} for name in sought for record in inner[name]]
    if inner:
        return inner[max(inner, key=lambda name: (name in sought, name in _ENVELOPES, len(inner[name])))]
    if len(parts) == len(document) and all(isinstance(part, dict) for part in parts.values()):
        return list(document.values())
    return [document]


def _inner_records(part: list[Any] | Record, stories: bool) -> list[Record] | None:
    """The records under a key such as `articles`; None if it holds something else."""
    if isinstance(part, list):
        return records_in(part, stories) if all(isinstance(item, dict | list) for item in part) else None
    if _has_row_labels(part) or any(isinstance(item, list | dict) for item in part.values()):
        return _from_object(part, stories)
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
