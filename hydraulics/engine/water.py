"""Properties of liquid water at atmospheric pressure, and of any other liquid."""

from dataclasses import dataclass

from hydraulics.engine.base import Floats, G


def kinematic_viscosity(temperature: Floats) -> Floats:
    """ν = 1.771e-6 / (1 + 0.0337 T + 0.000221 T²) in m²/s: the course's formula (Poiseuille).

    Within 1.2 % of IAPWS up to 45 °C, and 8 % low at 95 °C.

    >>> f"{kinematic_viscosity(10):.3e}"
    '1.303e-06'
    """
    return 1.771e-6 / (1 + 0.0337 * temperature + 0.000221 * temperature**2)


def density(temperature: Floats) -> Floats:
    """ρ in kg/m³ from 0 to 100 °C (Thiesen's form).

    >>> round(density(20), 1)
    998.2
    """
    from_densest = (temperature - 3.9863) ** 2
    return 1000 * (
        1 - (temperature + 288.9414) * from_densest / 508929.2 / (temperature + 68.12963)
    )


def dynamic_viscosity(temperature: Floats) -> Floats:
    """μ in Pa·s, by the IAPWS release on liquid water at 0.1 MPa: Σ aᵢ (T / 300 K)^bᵢ.

    >>> f"{dynamic_viscosity(20):.3e}"
    '1.002e-03'
    """
    reduced = (temperature + 273.15) / 300
    terms = ((280.68, -1.9), (511.45, -7.7), (61.131, -19.6), (0.45903, -40.0))
    return 1e-6 * sum(a * reduced**b for a, b in terms)


def accurate_kinematic_viscosity(temperature: Floats) -> Floats:
    """ν = μ/ρ in m²/s, within 0.3 % of IAPWS from 1 to 95 °C."""
    return dynamic_viscosity(temperature) / density(temperature)


@dataclass(frozen=True)
class Liquid:
    """A Newtonian liquid: density in kg/m³ and kinematic viscosity in m²/s."""

    density: float
    viscosity: float

    @classmethod
    def water(cls, temperature: float, *, accurate: bool = False) -> "Liquid":
        viscosity = accurate_kinematic_viscosity if accurate else kinematic_viscosity
        return cls(float(density(temperature)), float(viscosity(temperature)))

    @property
    def dynamic_viscosity(self) -> float:
        return self.viscosity * self.density

    @property
    def specific_weight(self) -> float:
        return self.density * G

    @property
    def specific_gravity(self) -> float:
        return self.density / 1000
