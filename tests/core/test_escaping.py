import csv
import io
import json

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from newsforecast.core.escaping import json_ready, printable, shield_formula, unshield_formula, write_csv


@given(st.text("'=+-@ a1", max_size=6))
def test_shielded_text_is_no_formula_and_reads_back(text):
    shielded = shield_formula(text)
    assert not shielded.lstrip().startswith(("=", "+", "-", "@"))
    assert unshield_formula(shielded) == text


def test_a_csv_shields_text_and_leaves_negative_numbers():
    stream = io.StringIO()
    write_csv(pd.DataFrame({"=name": ["=cmd|' /C calc'!A0", "\t@SUM(A1)"], "value": [-1.5, 2]}), stream)
    rows = list(csv.reader(io.StringIO(stream.getvalue())))
    assert rows == [["'=name", "value"], ["'=cmd|' /C calc'!A0", "-1.5"], ["' @SUM(A1)", "2.0"]]


def test_terminal_escapes_are_blanked():
    assert printable("\x1b[31mrojo\x9b\u202e ñ") == " [31mrojo   ñ"


def test_json_has_no_nan_and_months_are_text():
    ready = json_ready({2024: np.float64("nan"), "month": pd.Period("2024-03"), "counts": np.arange(2)})
    assert json.dumps(ready, allow_nan=False) == '{"2024": null, "month": "2024-03", "counts": [0, 1]}'
