"""The digests by which a repeated story is known."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import blake2b
from urllib.parse import unquote

import numpy as np
import pandas as pd

# The keys are part of the stored format: a change to them needs a migration that recomputes them.
_SPACE_OR_QUOTE = re.compile(r"""[\s"'`´‘’“”«»]""")
_OUTLET_SUFFIX = re.compile(r" [-|–—] [^-|–—\d]{2,40}$")
_NOT_A_LETTER = re.compile(r"\W")
_ADDRESS = re.compile(r"(?:\w+://(?:www\.)?)?([^?#]*)")

_ASCII = bytes(range(128))
_BETWEEN_TEXTS = b"\xff"  # never a part of UTF-8

_NOT_IN_AN_ADDRESS = bytes(code for code in _ASCII if not chr(code).isalnum())


def days_of(stories: pd.DataFrame) -> list[str]:
    return stories["date"].to_numpy().astype("datetime64[D]").astype(str).tolist()


def text_keys(headlines: list[str]) -> list[int]:
    """Equal for texts that differ only in case, spaces or quotation marks, as GDELT's copies do."""
    return _digests(_folded_without(_SPACE_OR_QUOTE, headlines))


def story_keys(headlines: list[str], urls: list[str]) -> list[int | None]:
    """Equal for the same words at the same address, whatever its query, with or without the outlet's name."""
    titles = [_OUTLET_SUFFIX.sub("", headline) for headline, url in zip(headlines, urls, strict=True) if url]
    addresses = [found[1].removesuffix("/") for url in urls if url and (found := _ADDRESS.match(url))]
    pairs = zip(addresses, _folded_without(_NOT_A_LETTER, titles), strict=True)
    keys = iter(_digests(address.encode(errors="replace") + b" " + words for address, words in pairs))
    return [next(keys) if url else None for url in urls]


def address_keys(urls: list[str]) -> list[int]:
    """Equal for one address, whatever its scheme, query or case. It is an untitled story's story key."""
    addresses = (unquote(found[1]) for url in urls if (found := _ADDRESS.match(url)))
    return _digests(address.removesuffix("/").lower().encode(errors="replace") for address in addresses)


def spelling_keys(headlines: list[str]) -> list[int]:
    """The text key that each headline would have as an address spells it: no accents and no punctuation."""
    plain = (unicodedata.normalize("NFKD", text).encode("ascii", "ignore") for text in headlines)
    return _digests(text.lower().translate(None, _NOT_IN_AN_ADDRESS) for text in plain)


def _folded_without(unwanted: re.Pattern[str], texts: list[str]) -> list[bytes]:
    """UTF-8, case-folded. One pass over all the texts is several times faster than a regex on each."""
    data = _BETWEEN_TEXTS.join([text.casefold().encode(errors="replace") for text in texts])
    data = data.translate(None, "".join(unwanted.findall(_ASCII.decode())).encode())
    for character in filter(unwanted.match, set(data.translate(None, _ASCII + _BETWEEN_TEXTS).decode())):
        data = data.replace(character.encode(), b"")
    return data.split(_BETWEEN_TEXTS) if texts else []


def _digests(texts: Iterable[bytes]) -> list[int]:
    return np.frombuffer(b"".join([blake2b(text, digest_size=8).digest() for text in texts]), ">i8").tolist()
