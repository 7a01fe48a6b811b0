"""The Darcy-Weisbach equation."""

from hydraulics.engine.base import Floats, G
from hydraulics.engine.flow import velocity_head
from hydraulics.engine.power_law import PowerLaw

LAW = PowerLaw(
    "head_loss", 1 / (2 * G), {"friction_factor": 1, "length": 1, "diameter": -1, "velocity": 2}, {}
)
"""The equation, to solve for any of its variables."""


def head_loss(factor: Floats, length: Floats, diameter: Floats, velocity: Floats) -> Floats:
    """h_f = f (L/D) v²/2g.

    >>> round(head_loss(0.02, 100, 0.1, 2), 2)
    4.08
    """
    return factor * length / diameter * velocity_head(velocity)


def factor_from_loss(loss: Floats, length: Floats, diameter: Floats, velocity: Floats) -> Floats:
    """f = h_f (D/L) 2g/v²: the friction factor that a measured loss implies.

    >>> round(factor_from_loss(0.112, 1.78, 0.028, 1.151), 4)
    0.0261
    """
    return loss * diameter / length / velocity_head(velocity)


def laminar_head_loss(
    dynamic_viscosity: Floats,
    length: Floats,
    diameter: Floats,
    velocity: Floats,
    specific_weight: Floats,
) -> Floats:
    """h = 32 μ L v / (γ D²), for Re below 2000 (Hagen-Poiseuille)."""
    return 32 * dynamic_viscosity * length * velocity / (specific_weight * diameter**2)
