"""The general energy equation between two points of a flow.

p₁/γ + z₁ + v₁²/2g + h_added − h_removed − h_lost = p₂/γ + z₂ + v₂²/2g. With the three h at
zero it is Bernoulli's. The two pressures are both gauge, or both absolute.
"""

import numpy as np

from hydraulics.engine.base import Floats, G
from hydraulics.engine.flow import velocity_head
from hydraulics.engine.roots import NoSolutionError

SIGNS = {
    **dict.fromkeys(("pressure_1", "elevation_1", "velocity_1", "head_added"), 1),
    **dict.fromkeys(("head_removed", "head_lost", "pressure_2", "elevation_2", "velocity_2"), -1),
}
"""Each term's sign, with all of them moved to the left side."""


def spare_head(specific_weight: Floats, **terms: Floats) -> Floats:
    """The left side less the right. A term that is not given is zero."""
    heads = (SIGNS[name] * _as_head(name, value, specific_weight) for name, value in terms.items())
    return sum(heads, 0.0)


def solve(unknown: str, specific_weight: Floats, **terms: Floats) -> Floats:
    """The one term that balances the others.

    >>> round(float(solve("velocity_2", 9810, elevation_1=3)), 2)
    7.67
    """
    head = -SIGNS[unknown] * spare_head(specific_weight, **terms)
    if unknown.startswith("pressure"):
        return head * specific_weight
    return _root(2 * G * head) if unknown.startswith("velocity") else head


def flow_driven_by(head: Floats, inlet_area: Floats, outlet_area: Floats) -> Floats:
    """Q = √(2g h / (1/A₂² − 1/A₁²)), where h is the spare head. A tank's area is infinite.

    >>> round(float(flow_driven_by(3, np.inf, 0.001)), 5)
    0.00767
    """
    narrowing = outlet_area**-2 - inlet_area**-2
    if np.any(narrowing == 0):
        raise NoSolutionError
    return _root(2 * G * head / narrowing)


def _as_head(name: str, value: Floats, specific_weight: Floats) -> Floats:
    if name.startswith("pressure"):
        return value / specific_weight
    return velocity_head(value) if name.startswith("velocity") else value


def _root(square: Floats) -> Floats:
    if np.any(square < 0):
        raise NoSolutionError
    return np.sqrt(square)
