"""Where bytes come from: a file, a folder, standard input or memory, compressed or not."""

import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from glob import glob
from pathlib import Path
from typing import BinaryIO, Self, cast

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.reading import blamed_on

SUFFIXES = frozenset(
    {
        ".csv",
        ".tsv",
        ".txt",
        ".xlsx",
        ".xls",
        ".json",
        ".jsonl",
        ".ndjson",
        ".parquet",
        ".xml",
        ".rss",
        ".atom",
    }
)
_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Source:
    """Bytes that can be read more than once, and their name in messages.

    Parameters
    ----------
    name : str
        What messages call the file. A date in it dates headlines that have none of their own.
    content : Path or bytes
        The file or its bytes, compressed with gzip or not.
    """

    name: str
    content: Path | bytes = field(repr=False)

    @classmethod
    def from_path(cls, path: str | Path) -> Self:
        """Open a file.

        Parameters
        ----------
        path : str or Path
            A file or a pipe. "-" is standard input.
        """
        if str(path) == "-":
            return cls._from_stream(sys.stdin.buffer, "standard input")
        path = Path(path)
        with blamed_on(str(path)):
            if path.is_dir():
                raise InputError("it is a folder. Name one of its files.")
            if path.is_file():
                limits.check_size(path.stat().st_size, limits.FILE_BYTES)
                return cls(str(path), path)
            pipe = path.open("rb")
        with pipe:
            return cls._from_stream(pipe, str(path))

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> Self:
        """Wrap bytes that are already in memory.

        Parameters
        ----------
        data : bytes
            What a file would hold.
        name : str
            What messages call it.
        """
        return cls(name, data)

    @classmethod
    def _from_stream(cls, stream: BinaryIO, name: str) -> Self:
        with blamed_on(name):
            data = stream.read(limits.WHOLE_BYTES + 1)
            limits.check_size(len(data), limits.WHOLE_BYTES)
        return cls(name, data)

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        """The bytes, with any gzip undone. Go through `blocks` once first: it enforces the limits."""
        with io.BytesIO(self.content) if isinstance(self.content, bytes) else self.content.open("rb") as file:
            compressed = file.read(2) == _GZIP
            file.seek(0)
            try:
                yield cast(BinaryIO, gzip.GzipFile(fileobj=file)) if compressed else file
            except (EOFError, zlib.error, gzip.BadGzipFile):
                raise InputError("its gzip data is damaged or cut off. Copy or download it again.") from None

    def head(self, size: int) -> bytes:
        with self.open() as file:
            return file.read(size)

    def blocks(self) -> Iterator[bytes]:
        stored = len(self.content) if isinstance(self.content, bytes) else self.content.stat().st_size
        expanded = 0
        with self.open() as file:
            while block := file.read(limits.MB):
                expanded += len(block)
                limits.check_expansion(expanded, stored)
                yield block

    def whole(self) -> bytes:
        size = 0
        for block in self.blocks():  # measured first, so that a refusal takes no memory
            size += len(block)
            limits.check_size(size, limits.WHOLE_BYTES, "its size, for a file that is not CSV or JSON Lines,")
        return self.head(size)


def files_in(place: str) -> tuple[list[Path], list[Path]]:
    """List the files to read, in order, and those of a folder that are of other kinds.

    Parameters
    ----------
    place : str
        A file, a folder, which is searched at any depth, or a pattern such as ``*.csv``.
    """
    path = Path(place)
    with blamed_on(place):
        if path.is_dir():
            return _sorted_by_kind(path)
        if path.exists():
            return [path], []
        # Windows' shells leave a pattern such as *.csv to the program.
        return sorted(map(Path, glob(place))) or [path], []  # noqa: PTH207


def _sorted_by_kind(folder: Path) -> tuple[list[Path], list[Path]]:
    """Hidden files and Excel's lock files are neither read nor counted."""
    visible = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]
    wanted = {path for path in visible if Path(path.name.lower().removesuffix(".gz")).suffix in SUFFIXES}
    if not wanted:
        raise InputError(f"the folder has no file that ends in {', '.join(sorted(SUFFIXES))}. Name a file.")
    return sorted(wanted), [path for path in visible if path not in wanted]
