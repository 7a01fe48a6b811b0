"""Equations that are a product of powers, which solve for any of their variables."""

from dataclasses import dataclass

from hydraulics.engine.base import Floats


@dataclass(frozen=True)
class PowerLaw:
    """subject = constant · ∏ variable^exponent.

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

        >>> PowerLaw("area", 6, {"side": 2}, {}).solve("side", area=24)
        2.0
        """
        exponents = {self.subject: -1.0, **self.exponents}
        own_exponent = exponents.pop(unknown)
        product: Floats = self.constant
        for name, exponent in exponents.items():
            product = product * (known[name] / self.sizes.get(name, 1)) ** exponent
        return product ** (-1 / own_exponent) * self.sizes.get(unknown, 1)
