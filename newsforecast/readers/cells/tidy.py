"""Text as its author wrote it, whatever it went through on the way."""

import html
import re
import unicodedata

from newsforecast.core.escaping import unshield_formula

MOST_LAYERS = 8

# Most texts are only these characters with single spaces between them, and need no work.
_UNUSUAL = re.compile("[^ -%'-;=-~¡ª«°´º»¿ÁÉÍÑÓÚÜáéíñóúü–—‘’“”…€]")
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});")
_DOUBLY_ENCODED = re.compile("[ÂÃâðï][\x80-\xbfŒ-™]")
_INLINE_TAG = re.compile(
    r"</?(?:a|b|i|u|em|strong|span|font|sup|sub|small|mark)(?:\s[^<>=]*+=[^<>]*+)?>", re.I
)
_BLOCK_TAG = re.compile(
    r"</?(?:p|br|hr|div|li|ul|ol|h[1-6]|blockquote|table|tr|td)(?:\s[^<>=]*+=[^<>]*+)?\s?/?>", re.I
)
_INVISIBLE = re.compile(
    "\x1b\\[[\\d;]*m|[\xad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]"
)
# Normalising takes time that grows with the square of a run of accents.
_PILED_ACCENTS = re.compile("([\u0300-\u036f]{30})[\u0300-\u036f]+")
# Small digits and letters, other than those of m² and m³; circled digits; daggers; [1]; and 1/.
_NOTE_MARK = re.compile(
    r"(?<![mM])[¹²³⁰-₉ʰ-ʸᴬ-ᶿ①-⑳†‡](?:,?[¹²³⁰-ⁿ])*|\[\w{1,2}\]|<sup>\w{1,2}</sup>|(?<=\d) \d/$"
)
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def tidy(text: str) -> str:
    """One line. Tidy text comes back unchanged, so an export reads back as it was stored.

    >>> tidy("InflaciÃ³n  &amp; <b>d&oacute;lar</b>")
    'Inflación & dólar'
    """
    if _UNUSUAL.search(text) or "  " in text or text.startswith("'"):
        return " ".join(_repaired(text).split())
    return str(text)


def tidy_paragraphs(text: str) -> str:
    lines = (" ".join(line.split()) for line in _repaired(text).split("\n"))
    return "\n".join(filter(None, lines))


def tidy_address(text: str) -> str:
    """Only the ampersand is unescaped: `&copy;` may be part of an address."""
    address = unshield_formula(text if text.isprintable() else "".join(filter(str.isprintable, text)))
    return re.sub("&(?:amp;|#0?38;)+", "&", address) if "&" in address else str(address)


def without_note_marks(text: str) -> str:
    """Normalising would turn a footnote's mark into one more digit.

    >>> without_note_marks("6810¹"), without_note_marks("5 m³/s [a]")
    ('6810', '5 m³/s')
    """
    return (
        text
        if text.isascii() and "[" not in text and text[-1:] not in "/>"
        else _NOTE_MARK.sub("", text).strip()
    )


def _repaired(text: str) -> str:
    text = unshield_formula(text)
    for _ in range(MOST_LAYERS):
        before = text
        text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
        if _DOUBLY_ENCODED.search(text):
            from ftfy import fix_encoding

            text = fix_encoding(text)
        text = _PILED_ACCENTS.sub(r"\1", text)
        text = unicodedata.normalize("NFC", _CONTROL.sub(" ", _INVISIBLE.sub("", text)))
        text = _BLOCK_TAG.sub("\n", _INLINE_TAG.sub("", text))
        if text == before:
            break
    return text
