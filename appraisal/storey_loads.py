"""Writes each storey's weight and seismic shear."""

from __future__ import annotations

from .actions import storey_shears_kn
from .ageing import ageing_factor
from .gravity import storey_gravities, storey_weights_kn
from .result import StoreyFinding
from .sheet import Case, Outcome


def write_storey_loads(case: Case, outcome: Outcome, alpha: float, top_share: float = 0.0) -> dict[int, float]:
    """Gives the standard storey shears in kN."""
    storeys, gravities, weights = case.above_ground, storey_gravities(case), storey_weights_kn(case)
    shears = storey_shears_kn(alpha, storeys, [weights[storey.number] for storey in storeys], top_share)
    for storey in storeys:
        outcome.storeys[storey.number] = StoreyFinding(
            gravity_kn_m2=gravities[storey.number],
            weight_kn=weights[storey.number],
            storey_shear_kn=shears[storey.number],
            ageing_factor=ageing_factor(case, storey) if case.basis.standard == "heritage" else None,
        )
    return shears
