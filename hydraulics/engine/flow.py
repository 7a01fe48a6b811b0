"""Continuity and the flow regime in a full circular pipe."""

from math import pi

from hydraulics.engine.base import Floats, G

LAMINAR_LIMIT = 2000.0
TURBULENT_LIMIT = 4000.0
LOWEST_VELOCITY = 0.6
"""Slower water lets its sediment settle."""


def area(diameter: Floats) -> Floats:
    """A = πD²/4."""
    return pi / 4 * diameter**2


def velocity(flow: Floats, diameter: Floats) -> Floats:
    """v = Q/A.

    >>> round(velocity(0.000704, 0.043), 3)
    0.485
    """
    return flow / area(diameter)


def gauged(volume: Floats, time: Floats) -> Floats:
    """Q = V/t."""
    return volume / time


def velocity_head(velocity: Floats) -> Floats:
    """v²/2g, in metres of the liquid."""
    return velocity**2 / (2 * G)


def reynolds(velocity: Floats, diameter: Floats, viscosity: Floats) -> Floats:
    """Re = vD/ν, with the kinematic viscosity.

    >>> round(reynolds(1.0, 0.028, 1e-6))
    28000
    """
    return velocity * diameter / viscosity


def regime(reynolds: float) -> str:
    """`laminar` below Re 2000, `turbulent` above 4000, and `transition` between."""
    if reynolds < LAMINAR_LIMIT:
        return "laminar"
    return "turbulent" if reynolds > TURBULENT_LIMIT else "transition"


def diameter_for(flow: Floats, velocity: Floats) -> Floats:
    """D = √(4Q/πv): the bore in which a flow has this velocity.

    >>> round(diameter_for(0.001, 0.6), 4)
    0.0461
    """
    return (4 * flow / (pi * velocity)) ** 0.5
