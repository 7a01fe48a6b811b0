"""Losses in valves and fittings."""

from hydraulics.engine.base import Floats
from hydraulics.engine.flow import velocity_head


def head_loss(k: Floats, velocity: Floats) -> Floats:
    """h_m = K v²/2g."""
    return k * velocity_head(velocity)


def k_from_loss(loss: Floats, velocity: Floats) -> Floats:
    """K = h_m 2g/v²: the coefficient that a measured loss implies.

    >>> round(k_from_loss(0.216, 1.345), 2)
    2.34
    """
    return loss / velocity_head(velocity)


def k_from_le_d(le_d: Floats, factor: Floats) -> Floats:
    """K = f (Le/D)."""
    return factor * le_d


def le_d_from_k(k: Floats, factor: Floats) -> Floats:
    """Le/D = K/f: the diameters of straight pipe that lose as much as the fitting."""
    return k / factor


def loss_across_bore_change(
    head_difference: Floats, inlet_velocity: Floats, outlet_velocity: Floats
) -> Floats:
    """h = Δh + (v₁² − v₂²)/2g: piezometers also see the change of velocity head.

    >>> round(loss_across_bore_change(-0.029, 1.150, 0.488), 3)
    0.026
    """
    return head_difference + velocity_head(inlet_velocity) - velocity_head(outlet_velocity)
