"""Pressure, head, and the instruments that read them."""

from hydraulics.engine.base import Floats

ATMOSPHERE = 101_325.0
MERCURY_SPECIFIC_GRAVITY = 13.6


def absolute(gauge: Floats, atmospheric: Floats = ATMOSPHERE) -> Floats:
    """p_abs = p_gauge + p_atm."""
    return gauge + atmospheric


def gauge(absolute: Floats, atmospheric: Floats = ATMOSPHERE) -> Floats:
    """p_gauge = p_abs − p_atm."""
    return absolute - atmospheric


def head(pressure: Floats, specific_weight: Floats) -> Floats:
    """h = p/γ, in metres of the liquid.

    >>> round(head(98_030, 9803), 1)
    10.0
    """
    return pressure / specific_weight


def u_tube_head(deflection: Floats) -> Floats:
    """The head of water that deflects a mercury U-tube whose legs are full of water.

    >>> round(u_tube_head(0.010), 3)
    0.126
    """
    return (MERCURY_SPECIFIC_GRAVITY - 1) * deflection
