"""Make the parts of energy add up to it.

They are a network of one level whose total is given: it stands, since its errors are the smallest, and the
parts share the difference pro rata, month by month.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from newsforecast.core.catalogue import ENERGY
from newsforecast.core.network import TOTAL
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.network.hierarchy import Hierarchy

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

    def reconcile(self, name: str, forecasts: Mapping[str, pd.Series]) -> pd.Series:
        """One part's forecast, with its share of what the parts fall short of the total by.

        `forecasts` holds those `to_forecast`. A part that is already published stays, and takes no share.
        """
        total = pd.concat([self.stored[ENERGY], forecasts[ENERGY]]).loc[self.rest.index[-1] + 1 :]
        names = self.to_forecast[1:]
        claims = pd.DataFrame({part: forecasts[part] for part in names}).reindex(total.index)
        leaves = claims.fillna({part: self.stored[part] for part in self.names}).to_numpy()
        room = total.to_numpy() * (1 if REST in names else 1 - self.rest_share)
        shortfall = room - self._hierarchy.add_up(leaves)[:, 0]
        claimed = claims.sum(axis="columns").to_numpy()
        shortfall[~((claimed > 0) & (claimed + shortfall > 0))] = 0
        shares = self._hierarchy.share_out(TOTAL, ENERGY, shortfall, claims.to_numpy())
        share = pd.Series(shares[:, names.index(name)], total.index)
        return forecasts[name] + share.reindex(forecasts[name].index, fill_value=0.0).to_numpy()

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        return Hierarchy(pd.DataFrame({TOTAL: ENERGY, "part": self.to_forecast[1:]}))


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
