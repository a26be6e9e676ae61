"""Text to stems: tokenise, lowercase, drop stop words and numbers, stem."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from newsforecast.text.accents import fold
from newsforecast.text.spacy_import import import_spacy
from newsforecast.text.stemming import CACHED_WORDS, stem

__all__ = ["stem", "stems", "stop_words", "words"]

_PLAIN_WORD = re.compile(r"[\"'“‘«(¿¡]*([^\W\d_ºª]+)[\"'”’»).,:;?!]*")
_CURRENCY = re.compile(r"\b[a-z]{1,4}\$")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200d\ufeff]")
_INITIALS = re.compile(r"(?:[^\W\d_]{1,2}\.)+[^\W\d_ºª]{1,2}\.?")
_SEPARATORS = r"[^\w.]+|\.{2,}|(?<=\w{3})\.|\.(?=\w{3})"
_LETTERS_AND_DIGITS = re.compile(r"[^\W_ºª]+")
_ADDRESS = re.compile(r"://|\bwww\.|\w@\w")
_LONGEST_CHUNK = 100


@cache
def stop_words() -> frozenset[str]:
    """Our stop list, without accents. It spares the words that give a headline its direction."""
    return _word_list("spanish.txt") - _word_list("keep.txt")


def stems(text: str) -> list[str]:
    """What the pipeline keeps of a text.

    >>> stems("El Imacec no creció en EE.UU.: cae(-0,4%)")
    ['imacec', 'no', 'crec', 'eeuu', 'cae']
    """
    return [stem(word) for chunk in text.split() for word in words(chunk, stop_words())]


def words(chunk: str, dropped: frozenset[str]) -> list[str]:
    """The lowercase words in a run of text without spaces, less numbers and the `dropped` words."""
    return [word for word in _split(chunk) if len(word) > 1 and fold(word) not in dropped]


def _split(chunk: str) -> tuple[str, ...]:
    lowered = unicodedata.normalize("NFC", chunk).lower()
    # Nearly every chunk is one word, perhaps in quotes or before a stop, and needs no tokeniser.
    if plain := _PLAIN_WORD.fullmatch(lowered):
        return (plain[1],)
    return _tokenise(lowered) if len(lowered) <= _LONGEST_CHUNK else ()


@lru_cache(CACHED_WORDS)
def _tokenise(chunk: str) -> tuple[str, ...]:
    cleaned = _CURRENCY.sub("", _INVISIBLE.sub("", chunk))
    if _ADDRESS.search(cleaned) or not any(map(str.isalpha, cleaned)):
        return ()
    return tuple(word for token in _tokenizer()(cleaned) for word in _token_words(token.text))


def _token_words(token: str) -> Iterator[str]:
    if _INITIALS.fullmatch(token):
        yield token.replace(".", "")
    else:
        # What starts with a digit is a quantity ("3er", "500mw"); "g20" and "co2" are names.
        yield from (word for word in _LETTERS_AND_DIGITS.findall(token) if word[0].isalpha())


@cache
def _tokenizer() -> Any:
    tokenizer = import_spacy().blank("es").tokenizer
    # Headlines glue words to dashes, brackets and slashes, which spaCy leaves inside a token.
    tokenizer.infix_finditer = re.compile(_SEPARATORS).finditer
    tokenizer.url_match = None
    return tokenizer


def _word_list(name: str) -> frozenset[str]:
    lines = files("newsforecast.stopwords").joinpath(name).read_text(encoding="utf-8").splitlines()
    return frozenset(fold(word) for line in lines for word in line.partition("#")[0].split())
