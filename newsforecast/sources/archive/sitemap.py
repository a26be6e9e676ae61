"""The entries of a sitemap or of an index of sitemaps (https://www.sitemaps.org/protocol.html)."""

import gzip
import io
import re
import zlib
from dataclasses import dataclass
from typing import NamedTuple
from xml.parsers import expat

from newsforecast.sources import transfer
from newsforecast.sources.failures import Failure
from newsforecast.sources.replies import GZIP_MARK, WEB_PAGE

DEEPEST_NESTING = 32

_ROOTS = ("urlset", "sitemapindex")
# Paths under an entry, without prefixes. A picture's address and title lie on other paths.
_FIELDS = {("loc",): 0, ("lastmod",): 1, ("news", "title"): 2, ("news", "publication_date"): 3}
_CDATA_OR_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)", re.DOTALL)
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NOT_A_SITEMAP = Failure("is not a sitemap", "Give the address of a sitemap index, or of robots.txt.", 1)


class Entry(NamedTuple):
    """Each is as written, or empty. `modified` dates a change to the page, never the story."""

    address: str
    modified: str = ""
    title: str = ""
    published: str = ""


@dataclass(frozen=True)
class Sitemap:
    is_index: bool
    entries: list[Entry]


class _Refused(Exception):
    """Stops the parser, with the Failure as its argument."""


def read_sitemap(body: bytes) -> Sitemap | Failure:
    """XML or a plain list of addresses, gzipped or not. A damaged one gives no entries at all."""
    try:
        text = _FORBIDDEN.sub(" ", _decoded(_unzipped(body))).strip()
        if text.startswith(("http://", "https://")):
            return Sitemap(False, [Entry(line) for line in text.split()])
        if not text.startswith("<"):
            return _NOT_A_SITEMAP
        # Bare ampersands and HTML's entities are common. Both become text, which is tidied later.
        text = _CDATA_OR_AMPERSAND.sub(lambda found: "&amp;" if found[0] == "&" else found[0], text)
        return _Parser().parse(text)
    except _Refused as refusal:
        return refusal.args[0]
    except expat.ExpatError as error:
        return Failure(f"is damaged: its XML is broken or cut off at line {error.lineno}", attempts=1)
    except (OSError, EOFError, zlib.error):
        return Failure("is damaged: it cannot be decompressed", attempts=1)


def _unzipped(body: bytes) -> bytes:
    if not body.startswith(GZIP_MARK):
        return body
    content = gzip.GzipFile(fileobj=io.BytesIO(body)).read(transfer.MOST_REPLY_BYTES + 1)
    if len(content) > transfer.MOST_REPLY_BYTES:
        limit = transfer.MOST_REPLY_BYTES // 2**20
        raise _Refused(Failure(f"expands to more than the limit of {limit} MB", "Check the address.", 1))
    return content


def _decoded(content: bytes) -> str:
    """The protocol demands UTF-8, and a declaration of anything else is as often wrong as right."""
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # The readers' tidying mends any UTF-8 that this misreads.
        return content.removeprefix(b"\xef\xbb\xbf").decode("cp1252", errors="replace")


class _Parser:
    def __init__(self) -> None:
        self._root = ""
        self._path: list[str] = []
        self._text: list[str] = []
        self._fields = [""] * len(_FIELDS)
        self._entries: list[Entry] = []

    def parse(self, document: str) -> Sitemap:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        try:
            parser.Parse(document, True)
        except expat.ExpatError:
            if self._path or not self._root:  # sites append banners and timings after the last tag
                raise
        return Sitemap(self._root == "sitemapindex", self._entries)

    def _refuse_doctype(self, name: str, system: object, public: object, has_declarations: int) -> None:
        if name.lower() == "html":
            raise _Refused(WEB_PAGE)
        if has_declarations:
            raise _Refused(
                Failure("declares XML entities, which are never expanded", "Check the address.", 1)
            )

    def _start(self, tag: str, attributes: object) -> None:
        name = tag.rpartition(":")[2].lower()
        if not self._root:
            if name not in _ROOTS:
                raise _Refused(WEB_PAGE if name == "html" else _NOT_A_SITEMAP)
            self._root = name
        if len(self._path) > DEEPEST_NESTING:
            raise _Refused(_NOT_A_SITEMAP)
        self._path.append(name)
        if len(self._path) <= 4:  # markup inside a title leaves its text whole
            self._text.clear()

    def _end(self, tag: str) -> None:
        if len(self._path) == 2:
            self._entries.append(Entry(*self._fields))
            self._fields = [""] * len(_FIELDS)
        elif (place := _FIELDS.get(tuple(self._path[2:]))) is not None:
            self._fields[place] = self._fields[place] or "".join(self._text).strip()
        self._path.pop()
