"""Pipes in series, and the head that they ask of a pump."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hydraulics.engine import darcy, friction, hazen_williams, minor_losses
from hydraulics.engine import flow as flows
from hydraulics.engine.base import Array, Floats
from hydraulics.engine.water import Liquid

METHODS = (*friction.METHODS, "hazen_williams")

# Stands in for Re = 0, where f is infinite but the loss is nil.
_CREEPING_REYNOLDS = 1e-30
# Bounds the memory of many flows through many segments.
_MOST_AT_ONCE = 65_536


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


class _Pipes(NamedTuple):
    """One segment, or a column of them. Their fittings lose K = `k` + `le_d` · f."""

    length: Floats
    diameter: Floats
    roughness: Floats
    c: Floats
    k: Floats
    le_d: Floats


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
        return self._through(self._pipe(segment), flow)

    def curve(self, flow: ArrayLike) -> Curve:
        """TDH = static head + delivery pressure head + Σh_f + Σh_m, plus the exit's v²/2g if asked.

        >>> pipe = Segment(length=100, diameter=0.05, fittings=[Fitting(k=2)])
        >>> System([pipe], Liquid.water(20), static_head=5).curve([0, 0.002]).tdh.round(2)
        array([5.  , 7.31])
        """
        flow = np.asarray(flow, dtype=float)
        friction_loss, minor_loss = self.losses(flow.ravel()).reshape(2, *flow.shape)
        tdh = self.shutoff_head + friction_loss + minor_loss
        if self.exit_velocity_head:
            tdh += flows.velocity_head(flows.velocity(flow, self.segments[-1].diameter))
        return Curve(flow, friction_loss, minor_loss, tdh)

    def losses(self, flow: Array, starts: Sequence[int] = (0,)) -> Array:
        """Σh_f and Σh_m, by run of segments and by flow. A run begins at each of `starts`."""
        step = max(_MOST_AT_ONCE // len(self.segments), 1)
        losses = np.empty((2, len(starts), flow.size))
        for first in range(0, flow.size, step):
            part = slice(first, first + step)
            state = self._through(self._column, flow[part])
            losses[0, :, part] = np.add.reduceat(state.friction_loss, starts)
            losses[1, :, part] = np.add.reduceat(state.minor_loss, starts)
        return losses

    def tdh(self, flow: float) -> float:
        return float(self.curve(flow).tdh)

    @cached_property
    def _column(self) -> _Pipes:
        return _Pipes(*np.array([self._pipe(segment) for segment in self.segments]).T[..., None])

    def _pipe(self, segment: Segment) -> _Pipes:
        if self.method == "hazen_williams" and segment.c is None:
            raise ValueError("The Hazen-Williams method needs the C of every segment.")
        k, with_unit_factor = (
            sum(segment.k_of(fitting, factor) for fitting in segment.fittings) for factor in (0, 1)
        )
        sizes = (segment.length, segment.diameter, segment.roughness)
        return _Pipes(*sizes, segment.c or 0.0, k, with_unit_factor - k)

    def _through(self, pipes: _Pipes, flow: Floats) -> SegmentFlow:
        velocity = flows.velocity(flow, pipes.diameter)
        reynolds = flows.reynolds(velocity, pipes.diameter, self.liquid.viscosity)
        factor = self._factor(pipes, np.maximum(reynolds, _CREEPING_REYNOLDS))
        return SegmentFlow(
            velocity,
            reynolds,
            factor,
            friction_loss=darcy.head_loss(factor, pipes.length, pipes.diameter, velocity),
            minor_loss=minor_losses.head_loss(pipes.k + pipes.le_d * factor, velocity),
        )

    def _factor(self, pipes: _Pipes, reynolds: Floats) -> Floats:
        diameter = pipes.diameter
        if self.method != "hazen_williams":
            return friction.factor(reynolds, pipes.roughness / diameter, self.method)
        velocity = reynolds * self.liquid.viscosity / diameter
        slope = hazen_williams.head_loss(velocity * flows.area(diameter), 1, diameter, pipes.c)
        return darcy.factor_from_loss(slope, 1, diameter, velocity)
