"""The Hazen-Williams formula, in the five forms that courses teach.

Each published form rounds its constants differently, so they disagree by up to about 1 %. An
answer has to match the form that was taught, and each form therefore keeps its own constants.
"""

from dataclasses import dataclass
from math import pi

from hydraulics.engine.base import Floats

FOOT = 0.3048
INCH = 0.0254
PSI = 6894.757293168361
GALLON_PER_MINUTE = 231 * INCH**3 / 60

DIAMETER_RANGE = (2 * INCH, 6 * FOOT)
MAX_VELOCITY = 10 * FOOT
TEMPERATURE_RANGE = (4.0, 25.0)
"""The formula is for water at 15.6 °C; this is the span usually taken as near it."""


@dataclass(frozen=True)
class PowerLaw:
    """subject = constant · ∏ variable^exponent, which solves for any of its variables.

    `sizes` holds the SI size of each unit that the constant assumes, where that is not SI.
    """

    subject: str
    constant: float
    exponents: dict[str, float]
    sizes: dict[str, float]

    @property
    def variables(self) -> tuple[str, ...]:
        return (self.subject, *self.exponents)

    def solve(self, unknown: str, **known: Floats) -> Floats:
        """The unknown variable from all the others, each in SI.

        >>> law = form("diameter", "velocity")
        >>> round(law.solve("velocity", c=31.33, diameter=0.4, slope=0.25), 4)
        2.9538
        """
        exponents = {self.subject: -1.0, **self.exponents}
        own_exponent = exponents.pop(unknown)
        product: Floats = self.constant
        for name, exponent in exponents.items():
            product = product * (known[name] / self.sizes.get(name, 1)) ** exponent
        return product ** (-1 / own_exponent) * self.sizes.get(unknown, 1)


def _laws(us: bool) -> dict[str, PowerLaw]:
    lengths = ("velocity", "hydraulic_radius", "diameter", "length", "head_loss")
    feet = dict.fromkeys(lengths, FOOT) | {"flow": FOOT**3} if us else {}
    k, k_diameter = (1.32, 2.31) if us else (0.85, 3.59)
    # Q = k A C R^0.63 S^0.54 with A = πD²/4 and R = D/4.
    full_pipe = k * pi / 4 / 4**0.63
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
        "flow": PowerLaw("flow", full_pipe, {"c": 1, "diameter": 2.63, "slope": 0.54}, feet),
        "flow:head_loss": PowerLaw(
            "head_loss",
            full_pipe**-1.852,
            {"length": 1, "flow": 1.852, "c": -1.852, "diameter": -2.63 * 1.852},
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
    return law.solve("head_loss", flow=flow, length=length, diameter=diameter, c=c)


def coefficient(flow: Floats, length: Floats, diameter: Floats, loss: Floats) -> Floats:
    """The C that a measured loss implies."""
    law = form("flow", "head_loss")
    return law.solve("c", flow=flow, length=length, diameter=diameter, head_loss=loss)
