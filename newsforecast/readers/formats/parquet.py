"""Parquet files, streamed in batches."""

from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.formats.sheet import Row, Sheet, to_cell

BATCH_ROWS = 5_000


def parquet_sheet(data: bytes) -> Sheet:
    with _parsing():
        metadata = pq.read_metadata(pa.BufferReader(data))
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        limits.check_expansion(sum(group.total_byte_size for group in groups), len(data))
        if metadata.num_rows > limits.LINES:
            raise limits.past_limit("its length", f"{limits.LINES:,} rows")
        schema = metadata.schema.to_arrow_schema()
        names = [field.name for field in schema if not pa.types.is_nested(field.type)]
        written = (schema.pandas_metadata or {}).get("columns", [])
        dtypes = {column["field_name"]: str(column["numpy_type"]) for column in written}

    def rows() -> Iterator[Row]:
        yield 0, ["" if name.startswith("__index_level_") else name for name in names]
        number = expanded = 0
        with _parsing():
            # Texts stay in their dictionaries until measured: one long text may be repeated endlessly.
            file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=names)
            for batch in file.iter_batches(BATCH_ROWS, columns=names, use_threads=False):
                expanded += sum(map(_expanded_bytes, batch.columns))
                limits.check_expansion(expanded, len(data))
                columns = [_cells(batch[name], dtypes.get(name, "")) for name in names]
                numbered = enumerate(map(list, zip(*columns, strict=True)), number + 1)
                yield from (row for row in numbered if any(row[1]))
                number += batch.num_rows

    return Sheet(rows, {"format": "Parquet"}, unit="record", records=True)


def _expanded_bytes(column: pa.Array) -> int:
    if not pa.types.is_dictionary(column.type):
        return column.nbytes
    lengths = pc.binary_length(column.dictionary).take(column.indices)
    limits.check_field(pc.max(lengths).as_py() or 0, "a field")
    return pc.sum(lengths).as_py() or 0


def _cells(column: pa.Array, dtype: str) -> list[str]:
    if dtype.startswith("period["):  # pandas stores periods as their ordinals
        ordinals = getattr(column, "storage", column).fill_null(pd.NaT.value).to_numpy()
        return list(map(str, pd.PeriodIndex.from_ordinals(ordinals, freq=dtype[len("period[") : -1])))
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode().cast(pa.string())
    if pa.types.is_float32(column.type):  # through text, so that 2.1 does not become 2.0999999046
        column = column.cast(pa.string()).cast(pa.float64())
    return list(map(to_cell, column.to_pylist()))


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, OverflowError, KeyError, TypeError, AttributeError):
        raise InputError(
            "the Parquet data is damaged or cut off. Copy it again, or save it as CSV."
        ) from None
