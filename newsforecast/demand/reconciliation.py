"""Make the parts of energy add up to it.

The total stands, since its errors are the smallest, and the parts are scaled to it month by month.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from newsforecast.core.catalogue import ENERGY
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot

REST = "the rest of energy"
RECENT_MONTHS = 12
# A rest below the first share of the total keeps its share, and one below the second is only rounding.
NEGLIGIBLE_SHARE = 0.01
ROUNDING_SHARE = 0.001


@dataclass(frozen=True, eq=False)
class Parts:
    """stored: the total and its parts. rest: the total less the parts, while all are known.
    rest_share: the rest over the total in their last year.
    """

    stored: Mapping[str, pd.Series]
    rest: pd.Series
    rest_share: float

    @property
    def names(self) -> list[str]:
        return [name for name in self.stored if name != ENERGY]

    @property
    def to_forecast(self) -> list[str]:
        """A rest that matters is forecast as one more part, so that the others keep their own trends.

        One that has ever been negative is a statistical discrepancy, and only keeps its share.
        """
        matters = self.rest_share > NEGLIGIBLE_SHARE and self.rest.min() > 0
        return [*self.stored, *([REST] if matters else [])]

    def factors(self, forecasts: Mapping[str, pd.Series]) -> pd.Series:
        """What to multiply each month's forecast parts by. A part that is already published stays."""
        total = pd.concat([self.stored[ENERGY], forecasts[ENERGY]]).loc[self.rest.index[-1] + 1 :]
        room = total if REST in forecasts else total * (1 - self.rest_share)
        for name in self.names:
            room = room - self.stored[name].reindex(total.index, fill_value=0.0)
        claimed = sum(
            values.reindex(total.index, fill_value=0.0)
            for name, values in forecasts.items()
            if name != ENERGY
        )
        return (room / claimed).where((room > 0) & (claimed > 0), 1.0)


def find_parts(known: Snapshot, names: Sequence[str]) -> Parts | Note:
    """The parts as stored, or a note on why they cannot be reconciled."""
    wanted = [ENERGY, *names]
    absent = [name for name in wanted if name not in known.series or known.series[name].index.freqstr != "M"]
    if absent:
        listed = ", ".join(absent)
        return not_reconciled(f"there is no monthly {listed}", f"no hay serie mensual de {listed}")
    stored = {name: known.series[name] for name in wanted}
    table = pd.DataFrame(stored).dropna()
    if len(table) < RECENT_MONTHS:
        return not_reconciled("they share less than a year with it", "comparten con ella menos de un año")
    rest = table[ENERGY] - table[list(names)].sum(axis=1)
    share = float(rest.iloc[-RECENT_MONTHS:].sum() / table[ENERGY].iloc[-RECENT_MONTHS:].sum())
    if not share >= -NEGLIGIBLE_SHARE:
        excess = f"{-100 * share:.0f}%"
        return not_reconciled(
            f"they exceed it by {excess}; check their units and the setting parts",
            f"la superan en {excess}; revise sus unidades y el ajuste parts",
        )
    return Parts(stored, rest, share if abs(share) > ROUNDING_SHARE else 0.0)


def not_reconciled(en: str, es: str) -> Note:
    return Note(
        f"The parts are not reconciled with energy: {en.rstrip('.')}.",
        f"Las partes no se concilian con la energía: {es.rstrip('.')}.",
    )
