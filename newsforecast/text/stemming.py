"""One stem for the forms of one word: Snowball, on a spelling that is prepared for it.

A stem depends only on the word without its accents and tilde, so a headline and its web address agree.
Snowball knows some endings only by their accent, so those are put back by rule. The word lists are
model-written.
"""

import re
from collections.abc import Callable
from functools import cache, lru_cache

from newsforecast.text.accents import unmarked

# An archive of a million headlines has a few hundred thousand distinct words.
CACHED_WORDS = 2**19

# Verbs in -er and -ir are a closed class, nearly all one of these roots after a prefix. Knowing them tells
# "crecio" from "precio", "vendera" from "minera" and "sube" from "cobre".
_PREFIXES = """
    a ab ad ante arre co com con contra cor de des di dis e em en entre es ex i im in inter man ob o per pos
    pre pro re retro sobre so sor sos su sub sus tra trans
"""
_ROOTS = """
    abr acced acud adher adhir agred alud anad aplaud bat beb ced cend cib cid clu cog compet compit
    conoc corr crec cubr cumpl curr cut deb defin dirig disminu divid duc eleg elig escond evad exhib exig
    exist fend fer fier fing fir flu fring fund hib hund invad met mid mit mov mur nac omit pand part ped pend
    perd pid pierd pon prend quer quier quir reg repet repit respond restring rig romp rrump sacud sal scend
    scind scrib segu serv sigu sint sirv sist solv sorb stitu stru sub suced sufr surg tem tend tien tingu tra
    trib tribu un venc vend vert vien viert virt viv volv vuelv
"""
_ER_IR_VERB = re.compile(
    rf"((?:{'|'.join(_PREFIXES.split())}){{0,2}}(?:{'|'.join(_ROOTS.split())})|\w{{3,}}ec|\w+prim|\w+sum)"
    r"(?:y?e|io|ian?|ieran?|[ei]ri?an?)"
)
_RESPELT_ENDINGS = {
    "cion": "ción",
    "logia": "logía",
    "nomia": "nomía",
    "grafia": "grafía",
    "arian": "arían",
    "drian": "drían",
    "dria": "dría",
    "aria": "aría",
    # Snowball would take these for verbs, and part them from "minero" and "financiero".
    "eria": "ero",
    "iera": "iero",
}
_ENDING = re.compile(rf"(?<=\w\w)({'|'.join(_RESPELT_ENDINGS)})$")
# A word in -aria is a conditional, "bajaría", unless it ends as the common adjectives in -ario do.
_ADJECTIVE_IN_ARIA = re.compile(
    r"(\b\w{0,2}|[eu]t|(?<!ev)it|[^b]on|li|[ao]nc|[nu]nd|lament|[ai]liment|unt(?<!punt)|rim|[cr]es|uest|rdin"
    r"|lid|tid|[ct]u|cel|if|mbi|ec|ntr(?<!entr)|agr|vi|ter|itr|lan|ici)aria$"
)

# Nouns that only their ending parts from another common word. They are their own stems.
_NOUNS = """
    banca bolso cargo casa colon comuna comunidad comunista consejo costa cuento derecha dolar estado fonda
    importante libra marea medida mercado mesa mina moda paro partido peso plata plaza puerta punta seguro
    solar trama vacuno
"""
_WHOLE_WORDS = frozenset(_NOUNS.split())
_IRREGULAR = {
    "ee": "eeuu",
    **dict.fromkeys(("interes", "intereses"), "interes"),
    **dict.fromkeys(("caen", "caer", "caera", "caeran", "caeria", "caerian", "cayeron", "cayo"), "cae"),
    **{shortened: shortened for shortened in ("primer", "tercer")},
}

# "franceses" loses three letters, because "francés" looks like a plural and loses its s.
_PLURAL = re.compile(r"(?<=\w{3}e)ses$|(?<=\w\w[aeo])s$|(?<=[a-z]{2}[bcdfgklmnprt])s$")
# "valores" and "bases" do not show whether the singular ends in e, so neither number keeps it.
_DOUBTFUL_E = re.compile(r"(?<=\w[aeiou][cdjlnrsxy])e$")
_ONE_SYLLABLE_AND_E = re.compile(r"[^aeiou]*[aeiou]{1,2}[^aeiou]+u?e")


@lru_cache(CACHED_WORDS)
def stem(word: str) -> str:
    """The stem of a lowercase word.

    >>> [stem(word) for word in "alza alzas creció crecio cobre cobro".split()]
    ['alz', 'alz', 'crec', 'crec', 'cobre', 'cobr']
    """
    plain = unmarked(word)
    if plain in _IRREGULAR:
        return _IRREGULAR[plain]
    singular = _PLURAL.sub("", plain)
    if singular not in _WHOLE_WORDS and (verb := _ER_IR_VERB.fullmatch(singular)):
        return _snowball_stem(verb[1] + "ió")
    singular = _DOUBTFUL_E.sub("", singular)
    # Short roots are shared by unrelated words, and a final e that ends no verb is what parts them.
    if singular in _WHOLE_WORDS or _ONE_SYLLABLE_AND_E.fullmatch(singular):
        return singular
    return _snowball_stem(_respelt(singular))


def _respelt(singular: str) -> str:
    if singular.endswith("z"):  # "juez", "jueces"
        return singular[:-1] + "c"
    if _ADJECTIVE_IN_ARIA.search(singular):
        return singular
    return _ENDING.sub(lambda match: _RESPELT_ENDINGS[match[1]], singular)


def _snowball_stem(word: str) -> str:
    # Snowball spares the first two vowels of a word that starts with one, which would leave "alto" and
    # "alta" whole. Behind a silent h they are cut as "bajo" and "baja" are.
    if len(word) > 3 and word[0] in "aeiou" and word[1] not in "aeiou":
        return snowball()("h" + word)[1:]
    return snowball()(word)


@cache
def snowball() -> Callable[[str], str]:
    from nltk.stem.snowball import SpanishStemmer

    return SpanishStemmer().stem
