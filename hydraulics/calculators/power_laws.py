"""A power law, written out for any of its variables."""

from hydraulics.engine.power_law import PowerLaw


def rearranged(law: PowerLaw, unknown: str, constant: tuple[str, float] | None = None) -> str:
    r"""LaTeX for the unknown. `constant` is the LaTeX and the exponent of a symbolic one.

    >>> rearranged(PowerLaw("v", 0.85, {"c": 1, "s": 0.54}, {}), "s")
    '\\left(\\frac{$v}{0.85 \\cdot $c}\\right)^{1/0.54}'
    """
    text, power = constant or (f"{law.constant:g}", 1)
    factors = {text: power, f"${law.subject}": -1.0}
    factors |= {f"${key}": exponent for key, exponent in law.exponents.items()}
    own = factors.pop(f"${unknown}")
    above, below = (
        r" \cdot ".join(
            base if abs(exponent) == 1 else f"{{{base}}}^{{{abs(exponent):g}}}"
            for base, exponent in factors.items()
            if (exponent * own < 0) == on_top
        )
        for on_top in (True, False)
    )
    quotient = rf"\frac{{{above}}}{{{below}}}" if below else above
    return quotient if abs(own) == 1 else rf"\left({quotient}\right)^{{1/{abs(own):g}}}"
