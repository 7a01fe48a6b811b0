"""Pipes in series, and the head that they ask of a pump."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.engine import darcy, friction, hazen_williams, minor_losses
from hydraulics.engine import flow as flows
from hydraulics.engine.base import Array, Floats
from hydraulics.engine.water import Liquid

METHODS = (*friction.METHODS, "hazen_williams")

# Stands in for Re = 0, where f is infinite but the loss is nil.
_CREEPING_REYNOLDS = 1e-30


@dataclass(frozen=True)
class Fitting:
    """A loss on its segment's velocity: either `k`, or `le_d` with an optional stated `ft`."""

    k: float | None = None
    le_d: float | None = None
    ft: float | None = None
    count: int = 1
    name: str = ""


@dataclass(frozen=True)
class Segment:
    """A run of one bore. `c` is needed only by the Hazen-Williams method."""

    length: float
    diameter: float
    roughness: float = 0.0
    fittings: Sequence[Fitting] = ()
    c: float | None = None
    name: str = ""

    def k_of(self, fitting: Fitting, factor: Floats) -> Floats:
        """K of `fitting.count` fittings. A smooth pipe has no f_T, and uses its running f."""
        if fitting.le_d is None:
            return fitting.count * (fitting.k or 0.0)
        if fitting.ft is not None:
            factor = fitting.ft
        elif self.roughness > 0:
            factor = friction.fully_turbulent(self.roughness / self.diameter)
        return fitting.count * minor_losses.k_from_le_d(fitting.le_d, factor)


@dataclass(frozen=True)
class SegmentFlow:
    """What happens in one segment at each flow."""

    velocity: Floats
    reynolds: Floats
    factor: Floats
    friction_loss: Floats
    minor_loss: Floats


@dataclass(frozen=True)
class Curve:
    flow: Array
    friction_loss: Array
    minor_loss: Array
    tdh: Array


@dataclass(frozen=True)
class System:
    """Segments in the order that the liquid meets them, and the heads at their two ends."""

    segments: Sequence[Segment]
    liquid: Liquid
    static_head: float = 0.0
    delivery_pressure: float = 0.0
    exit_velocity_head: bool = False
    method: str = "colebrook"

    @property
    def shutoff_head(self) -> float:
        """The head needed before anything flows."""
        return self.static_head + self.delivery_pressure / self.liquid.specific_weight

    def through(self, segment: Segment, flow: Floats) -> SegmentFlow:
        velocity = flows.velocity(flow, segment.diameter)
        reynolds = flows.reynolds(velocity, segment.diameter, self.liquid.viscosity)
        factor = self._factor(segment, np.maximum(reynolds, _CREEPING_REYNOLDS))
        k = sum(segment.k_of(fitting, factor) for fitting in segment.fittings)
        return SegmentFlow(
            velocity,
            reynolds,
            factor,
            friction_loss=darcy.head_loss(factor, segment.length, segment.diameter, velocity),
            minor_loss=minor_losses.head_loss(k, velocity),
        )

    def curve(self, flow: ArrayLike) -> Curve:
        """TDH = static head + delivery pressure head + Σh_f + Σh_m, plus the exit's v²/2g if asked.

        >>> pipe = Segment(length=100, diameter=0.05, fittings=[Fitting(k=2)])
        >>> System([pipe], Liquid.water(20), static_head=5).curve([0, 0.002]).tdh.round(2)
        array([5.  , 7.31])
        """
        flow = np.asarray(flow, dtype=float)
        friction_loss, minor_loss = np.zeros_like(flow), np.zeros_like(flow)
        for segment in self.segments:
            state = self.through(segment, flow)
            friction_loss += state.friction_loss
            minor_loss += state.minor_loss
        tdh = self.shutoff_head + friction_loss + minor_loss
        if self.exit_velocity_head:
            tdh += flows.velocity_head(flows.velocity(flow, self.segments[-1].diameter))
        return Curve(flow, friction_loss, minor_loss, tdh)

    def tdh(self, flow: float) -> float:
        return float(self.curve(flow).tdh)

    def _factor(self, segment: Segment, reynolds: Floats) -> Floats:
        diameter = segment.diameter
        if self.method != "hazen_williams":
            return friction.factor(reynolds, segment.roughness / diameter, self.method)
        if segment.c is None:
            raise ValueError("The Hazen-Williams method needs the C of every segment.")
        velocity = reynolds * self.liquid.viscosity / diameter
        slope = hazen_williams.head_loss(velocity * flows.area(diameter), 1, diameter, segment.c)
        return darcy.factor_from_loss(slope, 1, diameter, velocity)
