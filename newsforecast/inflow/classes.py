"""Low, medium and high flow: three clusters of a month's own history."""

from dataclasses import dataclass

import numpy as np

from newsforecast.inflow.seasons import Floats

CLASS_NAMES = ("low", "medium", "high")


@dataclass(frozen=True, eq=False)
class FlowClasses:
    """`limits` are the flows at which medium and high begin."""

    history: Floats
    limits: tuple[float, float]

    @classmethod
    def of(cls, history: Floats) -> "FlowClasses | None":
        """None with fewer than three different flows.

        This is k-means solved exactly: on a line, clusters are runs of the sorted values, so every pair of
        cuts can be tried, and no random start is needed.
        """
        values, counts = np.unique(history, return_counts=True)
        if len(values) < len(CLASS_NAMES):
            return None
        sums, sizes = (np.concatenate([[0], np.cumsum(part)]) for part in (values * counts, counts))
        lower, upper = (cut + 1 for cut in np.triu_indices(len(values) - 1, k=1))
        edges = np.stack([np.zeros_like(lower), lower, upper, np.full_like(lower, len(values))])
        members = np.diff(sizes[edges], axis=0)
        means = np.diff(sums[edges], axis=0) / members
        low, medium, high = means[:, (members * means**2).sum(axis=0).argmax()]
        return cls(history, (float(low + medium) / 2, float(medium + high) / 2))

    def name(self, flow: float) -> str:
        return CLASS_NAMES[int(np.digitize(flow, self.limits))]

    @property
    def silhouette(self) -> float:
        """From -1 to 1; above 0.5 the classes are fairly distinct."""
        from sklearn.metrics import silhouette_score

        if len(self.history) == len(CLASS_NAMES):  # one year in each: 0, by the measure's convention
            return 0.0
        return float(silhouette_score(self.history[:, None], np.digitize(self.history, self.limits)))
