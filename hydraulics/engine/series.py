"""The classic problems of pipes in series. The first, head from flow, is `System.curve`."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from hydraulics.engine.base import Floats
from hydraulics.engine.roots import bisect
from hydraulics.engine.system import System

LARGEST_FLOW = 1000.0
DIAMETER_RANGE = (1e-4, 100.0)


def flow_for_head(system: System, head: Floats) -> Floats:
    """The flow at which the system asks for exactly this head.

    >>> from hydraulics.engine.system import Liquid, Segment
    >>> system = System([Segment(length=100, diameter=0.05)], Liquid.water(20))
    >>> round(float(flow_for_head(system, 2.21)), 4)
    0.002
    """

    def one(own_head: float) -> float:
        return bisect(lambda flow: system.tdh(flow) - own_head, 0, LARGEST_FLOW)

    flow: Floats = np.vectorize(one, otypes=[float])(head)[()]
    return flow


def resized(system: System, indexes: Collection[int], diameter: float) -> System:
    segments = [
        replace(segment, diameter=diameter) if index in indexes else segment
        for index, segment in enumerate(system.segments)
    ]
    return replace(system, segments=segments)


def diameter_for(system: System, indexes: Collection[int], flow: Floats, head: Floats) -> Floats:
    """The bore that the segments at `indexes` need, for the head to drive the flow."""
    smallest, largest = DIAMETER_RANGE
    smallest = max(smallest, *(2 * system.segments[index].roughness for index in indexes))

    def one(own_flow: float, own_head: float) -> float:
        def lacking(diameter: float) -> float:
            return resized(system, indexes, diameter).tdh(own_flow) - own_head

        return bisect(lacking, smallest, largest)

    diameter: Floats = np.vectorize(one, otypes=[float])(flow, head)[()]
    return diameter
