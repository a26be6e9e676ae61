"""Which encoding a text is in. The bytes decide: files often declare one and hold another."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import TextIO

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.formats.source import Source

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BLOCK_CHARACTERS = 65_536
_STRAY_BYTES = "newsforecast-stray-bytes"
_UTF8_ACCENT = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_BYTE_IN_WORD = re.compile(rb"(?<=[A-Za-z])[\x80-\xff](?=[a-z])")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4,}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    # The five bytes that Windows leaves unassigned are kept, since doubly encoded text needs them.
    return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in stray), error.end


codecs.register_error(_STRAY_BYTES, _as_windows)


@dataclass(frozen=True)
class Text:
    source: Source
    encoding: str
    errors: str = "strict"

    @property
    def description(self) -> str:
        mixed = self.encoding == "utf-8" and self.errors == _STRAY_BYTES
        return "utf-8, with some cp1252" if mixed else self.encoding

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        encoding = "utf-8-sig" if self.encoding == "utf-8" else self.encoding
        with self.source.open() as file, self._decoding():
            yield io.TextIOWrapper(file, encoding, self.errors)

    def lines(self) -> Iterator[str]:
        """Each ends in a new line, whatever the file's own line ends, unless the last has none."""
        return chain.from_iterable(self._blocks_of_lines())

    def _blocks_of_lines(self) -> Iterator[list[str]]:
        before = 0
        with self.open() as file:
            while block := file.read(_BLOCK_CHARACTERS):
                lines = io.StringIO(block + file.readline(limits.FIELD_CHARACTERS + 1)).readlines()
                before += len(lines)
                limits.check_field(len(lines[-1]), f"line {before}")
                yield lines

    def whole(self) -> str:
        with self._decoding():
            return self.source.whole().decode(self.encoding, self.errors).lstrip("\ufeff")

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except UnicodeError:
            raise InputError(
                f"it is not whole {self.encoding} text. "
                "Name its encoding with --encoding, or save it as UTF-8."
            ) from None


def as_text(source: Source, encoding: str | None) -> Text:
    invalid, sample = _survey(source)
    if encoding:
        return Text(source, _known(encoding))
    head = source.head(4096)
    if wide := _wide_encoding(head):
        return Text(source, wide)
    if len(_CONTROL.findall(head)) > 8 + len(head) // 20 or head.startswith(b"%PDF"):
        raise InputError("it is not text, a workbook or Parquet. Save it as CSV or xlsx.")
    if not invalid:
        return Text(source, "utf-8")
    if _UTF8_ACCENT.search(sample) or head.startswith(codecs.BOM_UTF8):
        return Text(source, "utf-8", _STRAY_BYTES)
    return Text(source, _code_page(sample), _STRAY_BYTES)


def _survey(source: Source) -> tuple[bool, bytes]:
    """Whether any byte is not UTF-8, and a sample of each kind of block that is not ASCII."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    samples: dict[bool, bytes] = {}
    lines = 0
    for block in source.blocks():
        lines += max(block.count(b"\n"), block.count(b"\r"))
        if lines > limits.LINES:
            raise limits.past_limit("its length", f"{limits.LINES:,} lines")
        valid = _decodes(decoder, block)
        if not (valid and block.isascii()):
            samples.setdefault(valid, block)
    return False in samples or not _decodes(decoder, b""), b"".join(samples.values())


def _decodes(decoder: codecs.IncrementalDecoder, block: bytes) -> bool:
    try:
        decoder.decode(block, final=not block)
    except UnicodeDecodeError:
        decoder.reset()
        return False
    return True


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding {encoding} is unknown. Try utf-8, cp1252, cp850 or mac-roman."
        ) from None
    return codecs.lookup(encoding).name


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(sample: bytes) -> str:
    """Windows', unless the bytes inside words spell Spanish only as an old Mac or DOS Excel wrote it."""
    high = len(sample) - len(sample.decode("ascii", "ignore"))
    if 2 * sum(map(len, _OTHER_SCRIPT.findall(sample))) > high:
        raise InputError("its encoding is not UTF-8 or a Western one. Name it with --encoding.")
    inside_words = b"".join(_BYTE_IN_WORD.findall(sample))

    def spanish_letters(encoding: str) -> int:
        return len(set(inside_words.decode(encoding, "ignore")) & set("áéíóúñ"))

    other = max(("mac-roman", "cp850"), key=spanish_letters)
    return other if spanish_letters(other) > spanish_letters("cp1252") + 1 else "cp1252"
