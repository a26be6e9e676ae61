"""Simulated Spanish headlines, put together from phrases. None was ever published."""

import numpy as np
import pandas as pd

SOURCE = "simulado (simulated)"
ECONOMIC_SHARE = 0.45

GOOD_WHEN_RISING = (
    "la inversión",
    "el consumo",
    "el empleo",
    "la producción industrial",
    "la confianza empresarial",
    "el precio del cobre",
    "la actividad minera",
    "el comercio",
    "la construcción",
    "el crédito a empresas",
)
BAD_WHEN_RISING = ("el desempleo", "la morosidad", "la incertidumbre")
RISES = ("Sube", "Crece", "Repunta", "Aumenta", "Se acelera")
FALLS = ("Cae", "Baja", "Retrocede", "Se contrae", "Se desploma")
GOOD_NEWS = (
    "Analistas ven señales de recuperación",
    "Optimismo entre los exportadores",
    "Anuncian nuevos proyectos y contrataciones",
    "Ventas marcan un récord",
)
BAD_NEWS = (
    "Advierten riesgo de recesión",
    "Gremios temen una desaceleración",
    "Anuncian despidos y cierre de plantas",
    "Pesimismo entre los consumidores",
)
OTHER_ACTORS = ("Municipio", "Gobierno", "Universidad", "Senado", "Club deportivo", "Museo", "Hospital")
OTHER_ACTIONS = ("presenta", "debate", "inaugura", "revisa", "prepara", "posterga", "convoca a")
OTHER_MATTERS = (
    "un plan de transporte",
    "un festival de teatro",
    "una campaña de vacunación",
    "un torneo juvenil",
    "una consulta vecinal",
    "un programa de becas",
    "una feria del libro",
    "un simulacro de emergencia",
)
PLACES = (
    "en Santiago",
    "en Antofagasta",
    "en Valparaíso",
    "en el Biobío",
    "en el Maule",
    "en Los Lagos",
    "en Coquimbo",
    "en Magallanes",
    "en el norte",
    "en regiones",
)


def write_headlines(months: pd.PeriodIndex, mood: np.ndarray, random: np.random.Generator) -> pd.DataFrame:
    """The better a month's mood, the more of its economic news is good. Volume varies, as in archives."""
    rows = []
    for month, good_share in zip(months, 1 / (1 + np.exp(-0.8 * mood)), strict=True):
        for day in np.sort(random.integers(month.days_in_month, size=random.integers(40, 130))):
            if random.random() < ECONOMIC_SHARE:
                section, text = "economía", _economic(random.random() < good_share, random)
            else:
                section, text = "nacional", _pick(random, OTHER_ACTORS, OTHER_ACTIONS, OTHER_MATTERS, PLACES)
            rows.append((f"{month}-{day + 1:02d}", text, SOURCE, section, "", ""))
    columns = ["date", "headline", "source", "section", "url", "body"]
    return pd.DataFrame(rows, columns=columns).astype({"date": "datetime64[s]"})


def _economic(good: bool, random: np.random.Generator) -> str:
    kind = random.random()
    if kind < 0.3:
        return _pick(random, GOOD_NEWS if good else BAD_NEWS, PLACES)
    if kind < 0.45:
        return _pick(random, FALLS if good else RISES, BAD_WHEN_RISING, PLACES)
    return _pick(random, RISES if good else FALLS, GOOD_WHEN_RISING, PLACES)


def _pick(random: np.random.Generator, *slots: tuple[str, ...]) -> str:
    return " ".join(phrases[random.integers(len(phrases))] for phrases in slots)
