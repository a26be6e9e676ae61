"""Accents: put back where the stemmer needs them, and folded away for matching.

Snowball knows some endings only by their accent: "creció" gives "crec" and "crecio" gives "creci".
Headlines typed without accents reach the usual stem if the accent is restored first.
"""

import re

_FOLDED = str.maketrans("áéíóúàèìòùâêîôûäëïöü", "aeiou" * 4)

# The verbs of economic news. Their endings cannot be told from a noun's by rule: "minera", "crecera".
_VERBS = """
    abrir admitir advertir ascender atraer caer ceder cumplir contraer convertir crecer decidir decrecer
    definir descender emitir establecer exceder exigir expandir extender favorecer fortalecer hundir
    invertir mantener ofrecer perder permitir producir prometer recibir reconocer reducir repetir
    resentir responder retroceder revertir romper salir seguir subir sufrir surgir suspender vender volver
    acelerar afectar agravar ajustar alcanzar anotar aportar aprobar aumentar avanzar bajar caminar cerrar
    comenzar continuar costar crear debilitar dejar desacelerar desplomar disparar duplicar elevar empeorar
    entrar entregar estancar exportar frenar ganar generar golpear importar impulsar incrementar iniciar
    llegar lograr marcar mejorar moderar pagar pasar presentar proyectar quebrar quedar reactivar rebajar
    recortar recuperar registrar repuntar sumar superar terminar
"""
_OTHER_WORDS = """
    corrigió despidió advirtió invirtió revirtió pidió siguió murió asumió falleció ocurrió
    podría podrían podrá podrán debería deberían deberá deberán mantendrá mantendría
    alcaldía amnistía autonomía carestía cesantía ciudadanía compañía energía fiscalía garantía mayoría
    mejoría mercancía minoría plusvalía policía regalía sequía vigía país países interés
"""
_ENDINGS = {"cion": "ción", "logia": "logía", "nomia": "nomía", "grafia": "grafía", "eria": "ería"}
_ENDING = re.compile(rf"(?<=\w\w)({'|'.join(_ENDINGS)})(s?)$")
_UNACCENTED_ERIA = ("materia", "bacteria", "arteria", "miseria", "periferia")


def fold(word: str) -> str:
    """Without accents, but with its ñ: "año" and "ano" are different words."""
    return word.translate(_FOLDED)


def _accented_words() -> dict[str, str]:
    verbs = _VERBS.split()
    forms = [verb + ending for verb in verbs for ending in ("á", "án", "ía", "ían")]
    forms += [verb[:-2] + "ió" for verb in verbs if not verb.endswith("ar")]
    others = _OTHER_WORDS.split()
    plurals = [word + "s" for word in others if word.endswith("ía")]
    return {fold(word): word for word in forms + others + plurals}


_ACCENTED = _accented_words()


def restore_accent(word: str) -> str:
    """A lowercase word with the accent that decides its stem, where we can tell.

    >>> [restore_accent(word) for word in ("crecio", "economia", "precio", "minera")]
    ['creció', 'economía', 'precio', 'minera']
    """
    if word in _ACCENTED:
        return _ACCENTED[word]
    if word.startswith(_UNACCENTED_ERIA):
        return word
    return _ENDING.sub(lambda match: _ENDINGS[match[1]] + match[2], word)
