"""The stemmer whose stems are in the models that release 0.1.0 saved. It must never change."""

import re
from functools import lru_cache

from newsforecast.text.accents import fold
from newsforecast.text.stemming import CACHED_WORDS, snowball

# The verbs of economic news. Their endings cannot be told from a noun's by rule: "minera", "crecera".
_VERBS = """
    abrir acoger admitir advertir añadir aparecer ascender asistir asumir atender atraer caer ceder
    coincidir compartir comprometer conocer consumir contraer crecer cumplir deber decidir decrecer defender
    definir depender descender difundir disminuir dividir emitir entender escribir establecer exceder exhibir
    exigir existir expandir extender fallecer favorecer fortalecer hundir incidir incluir insistir nacer
    ocurrir ofrecer partir percibir perder permitir producir prohibir prometer recibir reconocer reducir
    resistir responder retroceder reunir romper sacudir salir sorprender subir suceder sufrir surgir
    suspender traer vencer vender vivir volver
    convertir corregir despedir invertir mantener pedir repetir resentir revertir seguir
    acelerar afectar agravar ajustar alcanzar anotar aportar aprobar aumentar avanzar bajar cerrar comenzar
    continuar costar crear debilitar dejar desacelerar desplomar disparar duplicar elevar empeorar entrar
    entregar estancar evitar exportar frenar ganar generar golpear implicar importar impulsar incrementar
    iniciar llegar llevar lograr marcar mejorar moderar mostrar pagar pasar presentar provocar proyectar
    quebrar quedar reactivar rebajar recortar recuperar registrar repuntar sumar superar terminar ubicar
"""
_OTHER_WORDS = """
    advirtió convirtió corrigió desmintió despidió eligió invirtió murió pidió refirió repitió resintió
    revirtió siguió sintió calificó comunicó identificó intensificó modificó ratificó significó
    podría podrá podrán tendría mantendrá mantendrán mantendría haría confía confían prevén preveía
    alcaldía amnistía araucanía asesoría auditoría autonomía bahía carestía categoría cesantía ciudadanía
    compañía contraloría defensoría energía fiscalía garantía mayoría mejoría mercancía minoría plusvalía
    policía regalía sequía soberanía telefonía todavía turquía
    alemán canadá detrás francés interés jamás japonés país países recién revés taiwán volcán
"""
# The accent alone parts these from a noun, and the noun has the stem of the verb's other forms.
_NOUN_LIKE = "anunció benefició cambió denunció evidenció financió inició negoció renunció varió"
_ENDINGS = {
    "cion": "ción",
    "logia": "logía",
    "nomia": "nomía",
    "grafia": "grafía",
    "eria": "ería",
    "arian": "arían",
    "erian": "erían",
    "irian": "irían",
    "drian": "drían",
}
_ENDING = re.compile(rf"(?<=\w\w)({'|'.join(_ENDINGS)})(s?)$")
_UNACCENTED_ERIA = ("materia", "bacteria", "arteria", "miseria", "periferia")


def _accented_words() -> dict[str, str]:
    verbs = _VERBS.split()
    forms = [verb + ending for verb in verbs for ending in ("á", "án", "ía", "ían")]
    forms += [verb[:-2] + "ió" for verb in verbs if not verb.endswith("ar")]
    others = _OTHER_WORDS.split()
    plurals = [word + "s" for word in others if word.endswith("ía")]
    nouns = {word: fold(word) for word in _NOUN_LIKE.split()}
    return {fold(word): word for word in forms + others + plurals} | nouns


_ACCENTED = _accented_words()


@lru_cache(CACHED_WORDS)
def stem(word: str) -> str:
    """The stem of a lowercase word, as release 0.1.0 gave it."""
    return fold(snowball()(_restore_accent("eeuu" if word == "ee" else word)))


def _restore_accent(word: str) -> str:
    if word in _ACCENTED:
        return _ACCENTED[word]
    if not word.removesuffix("s").endswith(tuple(_ENDINGS)) or word.startswith(_UNACCENTED_ERIA):
        return word
    return _ENDING.sub(lambda match: _ENDINGS[match[1]] + match[2], word)
