"""Words as the tone lexicon sees them, and the forms that a dictionary entry stands for.

Stems would be too coarse here: Snowball gives `paro` and `para` the same one, as it does `costo` and `costa`.
"""

import re
import unicodedata
from functools import lru_cache
from itertools import chain, product

from newsforecast.text.accents import fold

Phrase = tuple[str, ...]

SENTENCE_END = "."
PAUSE = ","
NUMBER = "0"

# The third persons, `we` and the participles: what news is written in.
_ENDINGS = {
    "ar": "a an o aron aba aban ara aran aria arian e en amos ando andose arse ado ada ados adas",
    "er": "e en io ieron ia ian era eran eria erian a an emos iendo iendose erse ido ida idos idas",
    "ir": "e en io ieron ia ian ira iran iria irian a an imos iendo iendose irse ido ida idos idas",
}
# Initials and EE.UU. take their full stops with them.
_TOKEN = re.compile(r"(?:ee|uu|[a-z])\.|[a-z]+|\d+(?:[.,]\d+)*|[.;!?|,:()—–]")
# GDELT puts spaces round every mark: `0 , 5`, `EE . UU .`.
_SPACED_MARK = re.compile(r" (?:(?<=\d )([.,]) (?=\d)|(?i:(?<=\bee )|(?<=\buu ))(\.))")
_MARKS = dict.fromkeys(";!?|", SENTENCE_END) | dict.fromkeys(":()—–", PAUSE)


def words_of(text: str) -> Phrase:
    """Lowercase words without accents, a full stop or comma for each mark, and 0 for each number.

    >>> words_of("IMACEC cayó 1,5%; ¿recesión?")
    ('imacec', 'cayo', '0', '.', 'recesion', '.')
    """
    if " ." in text or " ," in text:
        text = _SPACED_MARK.sub(r"\1\2", text)
    return tuple(chain.from_iterable(map(_split, text.replace("\n", " . ").split())))


@lru_cache(maxsize=2**17)
def _split(chunk: str) -> Phrase:
    """What stands between two spaces. Few of these are distinct, so each is worked out once."""
    folded = fold(unicodedata.normalize("NFKC", chunk).lower()).replace("ñ", "n")
    return tuple(
        NUMBER if token[0].isdigit() else _MARKS.get(token, token) for token in _TOKEN.findall(folded)
    )


def forms_of(entry: str) -> list[Phrase]:
    """The entry as written, then its plurals, feminines and conjugations.

    >>> [" ".join(form) for form in forms_of("malo/a")]
    ['malo', 'malos', 'mala', 'malas']
    """
    written = words_of(entry.removesuffix("/a"))
    if not written:
        return []
    choices = [_noun_forms(word) for word in written]
    if entry.endswith("/a"):
        choices[-1] += _noun_forms(written[-1].removesuffix("o") + "a")
    for place, word in enumerate(written[:2]):
        choices[place] += _verb_forms(word)
    return list(product(*choices))


def _noun_forms(word: str) -> list[str]:
    if len(word) <= 3 or word.endswith("s"):
        return [word]
    return [word, word + "s" if word[-1] in "aeiou" else re.sub("z$", "c", word) + "es"]


def _verb_forms(word: str) -> list[str]:
    root, kind = word[:-2], word[-2:]
    if kind not in _ENDINGS or len(root) < 2:
        return []
    endings = _ENDINGS[kind].split()
    if word.endswith("uir"):
        endings += ["ye", "yen", "yo", "yeron", "ya", "yan", "yendo"]
    forms = [_spell(root, ending, kind) for ending in endings]
    # Which verbs break their vowel cannot be told from the infinitive; for the others this makes no word.
    broken = re.sub(r"[eo](?=[^aeiou]+$)", lambda vowel: {"e": "ie", "o": "ue"}[vowel[0]], root)
    forms += [_spell(broken, ending, kind) for ending in ("a", "an", "e", "en")]
    if word.endswith("ducir"):
        forms += [root[:-1] + "jo", root[:-1] + "jeron"]
    return forms


def _spell(root: str, ending: str, kind: str) -> str:
    """Join the two, keeping the sound of the root's last letter: avance, duplique, crezca."""
    if kind == "ar" and ending[0] == "e":
        return root[:-1] + {"z": "c", "c": "qu", "g": "gu"}.get(root[-1], root[-1]) + ending
    if kind != "ar" and ending[0] == "a" and root[-1] == "c":
        return root[:-1] + "zc" + ending
    return root + ending
