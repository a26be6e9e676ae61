"""What a stage wants its reader to know. Stages return notes; they never print."""

from dataclasses import dataclass

from newsforecast.errors import NewsforecastError


@dataclass(frozen=True)
class Note:
    """One caveat in both of the report's languages. The command line shows the English."""

    en: str
    es: str

    def __str__(self) -> str:
        return self.en


def left_out(en: str, es: str, cause: NewsforecastError) -> Note:
    """A part of a run that could not be done."""
    return Note(f"Left out {en}: {cause}", f"Se omitió {es}: {cause.es}")


SIMULATED = Note(
    "Simulated data: these figures show how the product works and say nothing of its accuracy.",
    "Datos simulados: estas cifras muestran cómo funciona el producto y nada dicen de su precisión.",
)
