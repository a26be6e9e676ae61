"""A simulated month of readings, and the pieces that its files are written with."""

import numpy as np
import pandas as pd

from newsforecast.core.metering.repair import repair_month
from newsforecast.readers import Hints, Source
from newsforecast.readers.tables.network.options import NetworkOptions
from newsforecast.readers.tables.network.reader import read_network


def load(month, zone="Europe/Madrid", minutes=60):
    """Mean MW of two nodes by the start of each interval of a month."""
    start = pd.Period(month).start_time
    times = pd.date_range(
        start, start + pd.offsets.MonthBegin(), freq=f"{minutes}min", tz=zone, inclusive="left"
    )
    shape = 100 + 30 * np.sin(np.asarray(times.hour) * np.pi / 12)
    noise = np.random.default_rng(0).normal(0, 2, (len(times), 2))
    return pd.DataFrame((np.outer(shape, [1, 3]) + noise).round(1), times, ["Alfa", "Beta"])


def read(table, **stated):
    source = Source.from_bytes(table.to_csv(index=False).encode(), "load.csv")
    return read_network(source, Hints(), NetworkOptions(**stated))


def assert_same(reading, expected):
    ((month, table),) = reading.values.readings.items()
    repaired = repair_month(month, table, None)
    hours = (expected.index[1] - expected.index[0]) / pd.Timedelta(hours=1)
    np.testing.assert_allclose(repaired.energy, expected.sum() * hours)
    np.testing.assert_allclose(repaired.peak, expected.max())
    assert repaired.repairs == [] and reading.account.rejected == 0


def timed(table, **columns):
    return pd.concat(
        [pd.DataFrame({key: list(cells) for key, cells in columns.items()}), table.reset_index(drop=True)],
        axis=1,
    )


def step(table):
    return table.index[1] - table.index[0]


def numbers(table):
    return table.groupby(table.index.date).cumcount() + 1


def clock_ends(table):
    return table.index.tz_localize(None) + step(table)


def hours_across(table):
    long = timed(table, fecha=table.index.date, hora=numbers(table)).melt(["fecha", "hora"], var_name="barra")
    return long.pivot(index=["fecha", "barra"], columns="hora", values="value").fillna(0).reset_index()
