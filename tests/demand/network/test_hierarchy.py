import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from newsforecast.core.hierarchy import build_hierarchy
from newsforecast.demand.network.hierarchy import Hierarchy

NESTED = Hierarchy(build_hierarchy(pd.DataFrame({"zone": list("NSNS"), "feeder": list("abcd")})))
CROSSED = Hierarchy(build_hierarchy(pd.DataFrame({"state": list("TTCCN"), "use": list("hshsh")})))


def test_sums_follow_the_levels_whatever_the_order_of_the_leaves():
    sums = dict(zip(CROSSED.nodes, CROSSED.add_up(np.array([[1, 2, 4, 8, 16]]))[0], strict=True))
    assert (sums["total", "total"], sums["state", "C"], sums["use", "h"]) == (31, 12, 21)
    assert NESTED.add_up(np.array([[1, 2, 4, 8]])).tolist() == [[15, 5, 10, 1, 2, 4, 8]]


def test_an_amount_is_shared_by_weight_or_else_evenly():
    weights = np.array([[1, 9, 3, 9], [np.nan, 9, 2, 9], [0, 9, -1, 9]])
    shares = NESTED.share_out("zone", "N", np.full(3, 8.0), weights)
    assert shares.tolist() == [[2, 0, 6, 0], [0, 0, 8, 0], [4, 0, 4, 0]]


def test_an_unmeasured_peak_is_the_sum_of_the_nearest_measured_ones():
    assert NESTED.bound_peaks(np.array([[np.nan, 4.5, np.nan, 1, 2, 4, 8]]))[0, :3].tolist() == [
        14.5,
        4.5,
        10,
    ]


@given(arrays(float, (2, len(NESTED.nodes)), elements=st.floats(0, 100)))
def test_a_peak_ends_between_its_largest_part_and_its_parts_sum(peaks):
    bounded = NESTED.bound_peaks(peaks)
    assert (bounded[:, 3:] == peaks[:, 3:]).all()
    for node, parts in {0: [1, 2], 1: [3, 5], 2: [4, 6]}.items():
        assert (bounded[:, parts].max(axis=1) <= bounded[:, node]).all()
        assert (bounded[:, node] <= bounded[:, parts].sum(axis=1)).all()


def test_crossed_levels_each_bound_the_total():
    leaves = np.array([[1.0, 2, 4, 8, 16]])
    peaks = CROSSED.add_up(leaves)
    peaks[0, CROSSED.nodes.get_loc(("use", "h"))] = 17
    assert CROSSED.bound_peaks(peaks)[0, 0] == 27
