"""Darcy friction factors, from the Reynolds number and the relative roughness ε/D."""

from collections.abc import Callable

import numpy as np

from hydraulics.engine.base import Floats
from hydraulics.engine.colebrook import solve as solve_colebrook
from hydraulics.engine.flow import LAMINAR_LIMIT, TURBULENT_LIMIT

BLASIUS_LIMIT = 1e5


def laminar(reynolds: Floats) -> Floats:
    """f = 64/Re, for Re below 2000."""
    return 64 / reynolds


def colebrook(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """The root of 1/√f = −2 log₁₀(ε/3.7D + 2.51/(Re √f)), for turbulent flow (Colebrook-White).

    >>> round(float(colebrook(1e5, 1e-4)), 6)
    0.018514
    """
    return solve_colebrook(reynolds, relative_roughness)


def moody(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """f = 0.0055 [1 + (20000 ε/D + 10⁶/Re)^⅓], for Re from 4000 to 10⁷ (Moody, 1947).

    >>> round(float(moody(24_732, 5.36e-5)), 5)
    0.02454
    """
    return 0.0055 * (1 + np.cbrt(2e4 * relative_roughness + 1e6 / reynolds))


def swamee_jain(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """f = 0.25 / log₁₀(ε/3.7D + 5.74/Re^0.9)², for Re from 5000 to 10⁸ (Swamee and Jain, 1976).

    >>> round(float(swamee_jain(1e5, 1e-4)), 5)
    0.01845
    """
    return 0.25 / np.log10(relative_roughness / 3.7 + 5.74 / reynolds**0.9) ** 2


def haaland(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """1/√f = −1.8 log₁₀[(ε/3.7D)^1.11 + 6.9/Re], for Re from 4000 to 10⁸ (Haaland, 1983).

    >>> round(float(haaland(1e5, 1e-4)), 5)
    0.01827
    """
    return 1 / (1.8 * np.log10((relative_roughness / 3.7) ** 1.11 + 6.9 / reynolds)) ** 2


def blasius(reynolds: Floats, relative_roughness: Floats = 0.0) -> Floats:
    """f = 0.3164 / Re^¼, for smooth pipes below Re 10⁵. The roughness only broadcasts.

    >>> round(float(blasius(1e4)), 5)
    0.03164
    """
    return 0.3164 / reynolds**0.25 + 0 * relative_roughness


def fully_turbulent(relative_roughness: Floats) -> Floats:
    """f_T = 0.25 / log₁₀(ε/3.7D)²: Colebrook's limit at infinite Re. A smooth pipe has none.

    >>> round(float(fully_turbulent(1.5e-6 / 0.028)), 4)
    0.0107
    """
    return 0.25 / np.log10(relative_roughness / 3.7) ** 2


METHODS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "colebrook": colebrook,
    "moody": moody,
    "swamee_jain": swamee_jain,
    "haaland": haaland,
    "blasius": blasius,
}


def factor(reynolds: Floats, relative_roughness: Floats, method: str = "colebrook") -> Floats:
    """f in any regime: 64/Re below 2000, and `method` above 4000.

    No theory holds between. A straight line joins the two ends there, so that f is continuous
    and head loss still rises with flow.

    >>> [round(float(factor(reynolds, 0)), 4) for reynolds in (1000, 2000, 3000, 4000)]
    [0.064, 0.032, 0.036, 0.0399]
    """
    if np.all(reynolds >= TURBULENT_LIMIT):
        return METHODS[method](reynolds, relative_roughness)
    turbulent = METHODS[method](np.maximum(reynolds, TURBULENT_LIMIT), relative_roughness)
    viscous = laminar(np.minimum(reynolds, LAMINAR_LIMIT))
    progress = (reynolds - LAMINAR_LIMIT) / (TURBULENT_LIMIT - LAMINAR_LIMIT)
    share = np.minimum(np.maximum(progress, 0), 1)
    return share * turbulent + (1 - share) * viscous
