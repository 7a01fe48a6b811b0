"""The Hazen-Williams formula, in the five forms that courses teach.

Each published form rounds its constants differently, so they disagree by up to about 1 %. An
answer has to match the form that was taught, and each form therefore keeps its own constants.
"""

from hydraulics.engine.base import Floats
from hydraulics.engine.flow import area
from hydraulics.engine.power_law import PowerLaw

FOOT = 0.3048
INCH = 0.0254
PSI = 6894.757293168361
GALLON_PER_MINUTE = 231 * INCH**3 / 60

DIAMETER_RANGE = (2 * INCH, 6 * FOOT)
MAX_VELOCITY = 10 * FOOT
TEMPERATURE_RANGE = (4.0, 25.0)
"""The formula is for water at 15.6 °C; this is the span usually taken as near it."""


def _laws(us: bool) -> dict[str, PowerLaw]:
    lengths = ("velocity", "hydraulic_radius", "diameter", "length", "head_loss")
    feet = dict.fromkeys(lengths, FOOT) | {"area": FOOT**2, "flow": FOOT**3} if us else {}
    k, k_diameter = (1.32, 2.31) if us else (0.85, 3.59)
    sprinkler_sizes = (
        {"pressure_gradient": PSI / FOOT, "flow": GALLON_PER_MINUTE, "diameter": INCH}
        if us
        else {"pressure_gradient": 1e5, "flow": 1e-3 / 60, "diameter": 1e-3}
    )
    return {
        "hydraulic_radius": PowerLaw(
            "velocity", k, {"c": 1, "hydraulic_radius": 0.63, "slope": 0.54}, feet
        ),
        "diameter": PowerLaw("velocity", 0.355, {"c": 1, "diameter": 0.63, "slope": 0.54}, {}),
        "head_loss": PowerLaw(
            "head_loss", 6.78, {"length": 1, "velocity": 1.85, "diameter": -1.165, "c": -1.85}, {}
        ),
        "flow": PowerLaw(
            "flow", k, {"area": 1, "c": 1, "hydraulic_radius": 0.63, "slope": 0.54}, feet
        ),
        "flow:head_loss": PowerLaw(
            "head_loss",
            k**-1.852,
            {"length": 1, "flow": 1.852, "area": -1.852, "c": -1.852}
            | {"hydraulic_radius": -0.63 * 1.852},
            feet,
        ),
        "flow:diameter": PowerLaw(
            "diameter", k_diameter**0.38, {"flow": 0.38, "c": -0.38, "slope": -0.54 * 0.38}, feet
        ),
        "pressure_gradient": PowerLaw(
            "pressure_gradient",
            4.52 if us else 6.06e5,
            {"flow": 1.85, "c": -1.85, "diameter": -4.87},
            sprinkler_sizes,
        ),
    }


_LAWS = {us: _laws(us) for us in (False, True)}
FORMS = ("hydraulic_radius", "diameter", "head_loss", "flow", "pressure_gradient")


def form(name: str, unknown: str, *, us: bool = False) -> PowerLaw:
    """The equation that a form uses for an unknown, with its US constants if it has any.

    The `flow` form is published as three equations: for the flow, the loss and the diameter.
    """
    if name == "flow" and unknown in ("head_loss", "length"):
        name = "flow:head_loss"
    elif name == "flow" and unknown == "diameter":
        name = "flow:diameter"
    return _LAWS[us][name]


def head_loss(flow: Floats, length: Floats, diameter: Floats, c: Floats) -> Floats:
    """h = L (Q / (0.85 A C R^0.63))^1.852.

    >>> round(head_loss(0.01, 100, 0.1, 130), 2)
    1.9
    """
    law = form("flow", "head_loss")
    return law.solve("head_loss", flow=flow, length=length, c=c, **_full_pipe(diameter))


def coefficient(flow: Floats, length: Floats, diameter: Floats, loss: Floats) -> Floats:
    """The C that a measured loss implies."""
    law = form("flow", "head_loss")
    return law.solve("c", flow=flow, length=length, head_loss=loss, **_full_pipe(diameter))


def _full_pipe(diameter: Floats) -> dict[str, Floats]:
    return {"area": area(diameter), "hydraulic_radius": diameter / 4}
