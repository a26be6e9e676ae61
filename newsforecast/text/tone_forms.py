"""Words as the tone lexicon sees them, and the forms that a dictionary entry stands for.

Stems would be too coarse here: Snowball gives `paro` and `para`, or `mayor` and `mayoría`, much the same one.
"""

import re
import unicodedata
from itertools import product

Phrase = tuple[str, ...]

SENTENCE_END = "."
PAUSE = ","

# The third persons, `we` and the participles: what news is written in.
_ENDINGS = {
    "ar": "a an o aron aba aban ara aran aria arian e en amos ando andose arse ado ada ados adas",
    "er": "e en io ieron ia ian era eran eria erian a an emos iendo iendose erse ido ida idos idas",
    "ir": "e en io ieron ia ian ira iran iria irian a an imos iendo iendose irse ido ida idos idas",
}
_NUMBER = re.compile(r"(?<=\d)[.,](?=\d)")
_TOKEN = re.compile(r"[a-z0-9]+|[.,]")
_MARKS = str.maketrans(
    dict.fromkeys(";!?|…\n", SENTENCE_END) | dict.fromkeys(":()—–", PAUSE) | dict.fromkeys("“”‘’«»¿¡", " ")
)


def words_of(text: str) -> Phrase:
    """Lowercase words without accents, with a full stop or a comma for each mark that parts them.

    >>> words_of("IMACEC cayó 1,5%; ¿recesión?")
    ('imacec', 'cayo', '15', '.', 'recesion', '.')
    """
    marked = _NUMBER.sub("", text).translate(_MARKS)
    return tuple(
        _TOKEN.findall(unicodedata.normalize("NFKD", marked).lower().encode("ascii", "ignore").decode())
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
