"""A number that misses its limit never reads as if it met it."""

import pytest

from ifcseismic.appraisal.result import Check
from ifcseismic.appraisal.tables import figure
from ifcseismic.report.sentences import comparison_text


@pytest.mark.parametrize(
    ("provided", "relation", "required", "unit", "effect", "text"),
    [
        (11.0004, "<=", 11, "m", "factor", "11.0004 m > 11 m"),
        (10.99996, "<=", 11, "m", "factor", "11 m ≤ 11 m"),
        (0.99996, ">=", 1, "", "index", "0.999 < 1"),
        (0.94996, ">=", 0.95, "", "index", "0.94996 < 0.95"),
        (12345.6, "<=", 20000, "kPa", "outright", "12346 kPa ≤ 20000 kPa"),
    ],
)
def test_comparisons(provided, relation, required, unit, effect, text):
    figures = {"provided": provided, "relation": relation, "required": required, "unit": unit}
    assert comparison_text(Check(rule="height", clause="5.2.1", status="fail", effect=effect, **figures)) == text


def test_figures_in_formulas():
    assert [figure(value) for value in (0.99996, 1 - 1e-9, 1.00004, 2490.6)] == ["0.9999", "1", "1", "2491"]
