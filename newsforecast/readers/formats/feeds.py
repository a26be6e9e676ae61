"""RSS, Atom and news sitemaps. Dates are passed on as written, and entities are never expanded."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.formats.encoding import Text
from newsforecast.readers.formats.sheet import Row, Sheet, to_cell

_KINDS = {"rss": "RSS", "rdf": "RSS", "feed": "Atom", "urlset": "news sitemap"}
_OTHER_ROOTS = {
    "html": "it is a web page, not a feed or a table. Give the site's feed, or save the table as CSV.",
    "sitemapindex": "it is an index of sitemaps. Give one of the news sitemaps that it lists.",
}
_ITEMS = ("item", "entry", "url")
# Paths under an item, best first.
_FIELDS = {
    "pubDate": (
        *("pubdate", "published", "news/publication_date", "date", "issued", "created"),
        *("updated", "modified", "lastmod"),
    ),
    "headline": ("title", "news/title"),
    "source": ("source/title", "source", "news/publication/name"),
    "section": ("category",),
    "url": ("loc", "link", "link/translation"),
    "body": ("encoded", "content", "description", "summary"),
}
_PROSE = frozenset(_FIELDS["headline"] + _FIELDS["body"])
_ATTACHMENTS = ("media:", "image:", "video:", "itunes:")

_ROOT = re.compile(r"<(?![?!])(?:[\w.-]+:)?([\w.-]+)")
_PREAMBLE = re.compile(r"\s*(?:<\?[^>]*>\s*|<!--.*?-->\s*)*+", re.DOTALL)
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_CDATA = r"<!\[CDATA\[.*?(?:\]\]>|\Z)"
_CDATA_OR_AMPERSAND = re.compile(rf"{_CDATA}|&(?!(?:amp|lt|gt|quot|apos);)", re.DOTALL)
_CDATA_OR_BRACKET = re.compile(rf"{_CDATA}|<", re.DOTALL)
_PROSE_ELEMENT = re.compile(r"(<(title|description|summary|content:encoded)>)(.*?)(</\2>|\Z)", re.DOTALL)
_SCRIPT = re.compile(r"<(script|style)\b.*?(?:</\1>|\Z)", re.DOTALL | re.IGNORECASE)
_PICTURE = re.compile(r"</?(?:img|figure|figcaption|iframe|video|source|picture)\b[^<>]*>", re.IGNORECASE)


def feed_sheet(text: Text) -> Sheet:
    whole = _FORBIDDEN.sub(" ", text.whole())
    document = _PREAMBLE.sub("", whole, count=1)
    kind = _kind(document)
    feed = _parse(document, skipped=whole.count("\n") - document.count("\n"))
    items = [(line, _cells(fields, feed.title)) for line, fields in feed.items]
    if kind == "news sitemap" and items and not any(cells["headline"] for _, cells in items):
        raise InputError(
            "the sitemap has addresses but no titles. Give the site's news sitemap, or its feed."
        )
    names = [name for name in _FIELDS if name == "headline" or any(cells[name] for _, cells in items)]

    def rows() -> Iterator[Row]:
        if items:
            yield 0, names
        yield from ((line, [cells[name] for name in names]) for line, cells in items)

    return Sheet(rows, {"format": kind, "encoding": text.description}, records=True)


def _kind(document: str) -> str:
    root = found[1].lower() if (found := _ROOT.search(document)) else ""
    if root not in _KINDS:
        other = "it is markup, but not RSS, Atom or a news sitemap. Save a table as CSV or xlsx."
        raise InputError(_OTHER_ROOTS.get(root, other))
    return _KINDS[root]


class _Feed:
    """Collects, for each item, the first text found at each path under it."""

    def __init__(self, document: str, skipped: int) -> None:
        self.title = ""
        self.items: list[tuple[int, dict[str, str]]] = []
        self._open: list[tuple[str, list[str]]] = []
        self._item_depth = 0
        self._skipped = skipped
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = lambda text: self._open[-1][1].append(text)
        self._parser.EntityDeclHandler = self._refuse_entity
        try:
            self._parser.Parse(document, True)
        except expat.ExpatError:
            # Sites append banners and timings after the feed's last tag.
            if self._open or not self.items:
                raise

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError("it declares XML entities, which are never expanded. Remove its DOCTYPE.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.lower() if tag.startswith(_ATTACHMENTS) else tag.lower().rpartition(":")[2]
        parent = self._open[-1][0] if self._open else ""
        self._open.append((name, []))
        limits.check_nesting(len(self._open))
        if not self._item_depth and name in _ITEMS and parent in (*_KINDS, "channel"):
            self._item_depth = len(self._open)
            self.items.append((self._parser.CurrentLineNumber + self._skipped, {}))
        elif name == "link" and attributes.get("rel", "alternate") == "alternate":
            self._keep(attributes.get("href", ""), "/translation" if "hreflang" in attributes else "")
        elif name == "category":
            self._keep(attributes.get("label") or attributes.get("term", ""))

    def _end(self, tag: str) -> None:
        name, pieces = self._open[-1]
        text = "".join(pieces)
        if len(self._open) == self._item_depth:
            self._item_depth = 0
        elif name == "title" and not self._item_depth and len(self._open) <= 3:
            self.title = self.title or text
        self._keep(text)
        self._open.pop()
        if (
            self._item_depth
            and len(self._open) > self._item_depth
            and self._open[self._item_depth][0] in _PROSE
        ):
            self._open[-1][1].append(f"{text} " if name in ("p", "div", "br") else text)

    def _keep(self, text: str, suffix: str = "") -> None:
        if self._item_depth and text.strip():
            path = "/".join(name for name, _ in self._open[self._item_depth :])
            self.items[-1][1].setdefault(path + suffix, text)


def _parse(document: str, skipped: int) -> _Feed:
    # Feeds are full of bare ampersands and HTML's entities. Both become text, which is tidied later.
    document = _CDATA_OR_AMPERSAND.sub(lambda found: "&amp;" if found[0] == "&" else found[0], document)
    try:
        return _Feed(document, skipped)
    except expat.ExpatError:
        mended = _PROSE_ELEMENT.sub(lambda found: found[1] + _as_text(found[3]) + found[4], document)
    try:
        return _Feed(mended, skipped)
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno + skipped}: the XML is broken or cut off ({expat.ErrorString(error.code)}). "
            "Download it again."
        ) from None


def _as_text(markup: str) -> str:
    return _CDATA_OR_BRACKET.sub(lambda found: "&lt;" if found[0] == "<" else found[0], markup)


def _cells(fields: dict[str, str], outlet: str) -> dict[str, str]:
    cells = {
        name: to_cell(next((fields[path] for path in paths if path in fields), ""))
        for name, paths in _FIELDS.items()
    }
    # An aggregator names the outlet twice: in `source`, and at the end of the title.
    ending = re.search(rf"(?<=\S) [-–—|] {re.escape(cells['source'])}$", cells["headline"], re.IGNORECASE)
    return cells | {
        "headline": cells["headline"][: ending.start()] if ending else cells["headline"],
        "source": cells["source"] or to_cell(outlet),
        "body": _PICTURE.sub(" ", _SCRIPT.sub(" ", cells["body"])).strip(),
    }
