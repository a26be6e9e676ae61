"""Chile's national electricity generation, 1997 to 2011.

Source: Instituto Nacional de Estadísticas (INE), Chile. These are official figures, not simulated ones.
"""

from pathlib import Path

import pandas as pd


def generation() -> pd.Series:
    """GWh a month.

    >>> float(generation()["2011-12"])
    5728.0
    """
    table = pd.read_csv(Path(__file__).with_name("ine_generation.csv"))
    months = pd.PeriodIndex(table["month"], freq="M")
    return table["generation_gwh"].astype(float).set_axis(months)
