"""Pump power, motors, and where a pump runs on a system."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hydraulics.engine.base import Floats
from hydraulics.engine.roots import NoSolutionError, bisect
from hydraulics.engine.system import System

WATTS_PER_HP = 750.0
"""The course's round figure. The mechanical horsepower is 745.7 W."""

MOTORS_HP = (
    *(0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75),
    *(100, 125, 150, 200, 250, 300, 350, 400, 450, 500),
)
"""NEMA ratings, from the smallest that pumps are commonly sold with."""


def power(flow: Floats, head: Floats, specific_weight: Floats, efficiency: Floats = 1.0) -> Floats:
    """P = γ Q TDH / η, in watts.

    >>> round(power(0.001, 3.54, 9803, 0.6) / WATTS_PER_HP, 3)
    0.077
    """
    return specific_weight * flow * head / efficiency


def next_motor(horsepower: float) -> float | None:
    """The smallest standard motor that gives this power, if any does.

    >>> next_motor(0.077), next_motor(5.2)
    (0.5, 7.5)
    """
    return next((rating for rating in MOTORS_HP if rating >= horsepower), None)


@dataclass(frozen=True)
class PumpCurve:
    """Points of flow and head, joined by straight lines and never extrapolated."""

    points: Sequence[tuple[float, float]]

    def __post_init__(self) -> None:
        if len(self.points) < 2:
            raise ValueError("A pump curve needs two points.")
        points = np.array(self.points, dtype=float)
        if not np.all((points >= 0) & (points <= 1e6)):
            raise ValueError("Flows and heads must lie between zero and a million.")
        steps = np.diff(points, axis=0)
        if np.any(steps[:, 0] <= 0) or np.any(steps[:, 1] > 0):
            raise ValueError("From point to point the flow must rise, and the head must not.")

    def head(self, flow: Floats) -> Floats:
        flows, heads = zip(*self.points, strict=True)
        head: Floats = np.interp(flow, flows, heads)
        return head


class PumpTooWeakError(NoSolutionError):
    """The system asks for more head than the pump gives, at every flow of its curve."""


class BeyondPumpCurveError(NoSolutionError):
    """The pump still has head to spare at the last point of its curve."""


def operating_point(system: System, pump: PumpCurve) -> tuple[float, float]:
    """The flow and the head at which the two curves cross."""
    first, last = pump.points[0][0], pump.points[-1][0]

    def spare_head(flow: float) -> float:
        return float(pump.head(flow)) - system.tdh(flow)

    if spare_head(first) < 0:
        raise PumpTooWeakError
    if spare_head(last) > 0:
        raise BeyondPumpCurveError
    flow = bisect(spare_head, first, last)
    return flow, float(pump.head(flow))
