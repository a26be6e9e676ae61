"""Accents, folded away for matching."""

_FOLDED = str.maketrans("áéíóúàèìòùâêîôûäëïöü", "aeiou" * 4)
_UNMARKED = _FOLDED | str.maketrans("ñçãõ", "ncao")


def fold(word: str) -> str:
    """A lowercase word without accents, but with its ñ."""
    return word if word.isascii() else word.translate(_FOLDED)


def unmarked(word: str) -> str:
    """A lowercase word as a web address spells it: without accents, and with n for ñ."""
    return word if word.isascii() else word.translate(_UNMARKED)
