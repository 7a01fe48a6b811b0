"""Loss coefficients of expansions and contractions.

Every K here is for the velocity in the small pipe: upstream of an expansion, and downstream of
a contraction. The two tables are King and Brater's, as printed in Mott, Applied Fluid Mechanics.
"""

from dataclasses import dataclass

import numpy as np

from hydraulics.engine.base import Array, Floats


@dataclass(frozen=True)
class KTable:
    """K by the ratio of the large to the small diameter (rows) and one other variable."""

    ratios: tuple[float, ...]
    columns: tuple[float, ...]
    values: list[list[float]]

    def read(self, ratio: Floats, column: Floats) -> Floats:
        """Interpolate linearly both ways, and hold the edge values beyond the table."""
        *finite, _infinite = self.ratios
        # Linear in the ratio cannot reach the last row, at infinity; linear in its inverse can.
        beyond = np.maximum(1 - finite[-1] / ratio, 0)
        row, down = _split(np.interp(ratio, finite, range(len(finite))) + beyond, self.ratios)
        left, across = _split(
            np.interp(column, self.columns, range(len(self.columns))), self.columns
        )
        values = np.array(self.values)
        above = values[row, left] * (1 - across) + values[row, left + 1] * across
        below = values[row + 1, left] * (1 - across) + values[row + 1, left + 1] * across
        k: Floats = above * (1 - down) + below * down
        return k


def _split(position: Floats, axis: tuple[float, ...]) -> tuple[np.typing.NDArray[np.intp], Array]:
    """The interval of the axis that holds a fractional index, and how far into it that lies."""
    index = np.minimum(np.asarray(position).astype(np.intp), len(axis) - 2)
    return index, position - index


GRADUAL_EXPANSION = KTable(
    ratios=(1.1, 1.2, 1.4, 1.6, 1.8, 2.0, 2.5, 3.0, np.inf),
    columns=(2, 6, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60),
    values=[
        [0.01, 0.01, 0.03, 0.05, 0.10, 0.13, 0.16, 0.18, 0.19, 0.20, 0.21, 0.23],  # 1.1
        [0.02, 0.02, 0.04, 0.09, 0.16, 0.21, 0.25, 0.29, 0.31, 0.33, 0.35, 0.37],  # 1.2
        [0.02, 0.03, 0.06, 0.12, 0.23, 0.30, 0.36, 0.41, 0.44, 0.47, 0.50, 0.53],  # 1.4
        [0.03, 0.04, 0.07, 0.14, 0.26, 0.35, 0.42, 0.47, 0.51, 0.54, 0.57, 0.61],  # 1.6
        [0.03, 0.04, 0.07, 0.15, 0.28, 0.37, 0.44, 0.50, 0.54, 0.58, 0.61, 0.65],  # 1.8
        [0.03, 0.04, 0.07, 0.16, 0.29, 0.38, 0.46, 0.52, 0.56, 0.60, 0.63, 0.68],  # 2.0
        [0.03, 0.04, 0.08, 0.16, 0.30, 0.39, 0.48, 0.54, 0.58, 0.62, 0.65, 0.70],  # 2.5
        [0.03, 0.04, 0.08, 0.16, 0.31, 0.40, 0.48, 0.55, 0.59, 0.63, 0.66, 0.71],  # 3.0
        [0.03, 0.05, 0.08, 0.16, 0.31, 0.40, 0.49, 0.56, 0.60, 0.64, 0.67, 0.72],  # ∞
    ],
)
SUDDEN_CONTRACTION = KTable(
    ratios=(1.0, 1.1, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.5, 3.0, 4.0, 5.0, 10.0, np.inf),
    columns=(0.6, 1.2, 1.8, 2.4, 3, 4.5, 6, 9, 12),
    values=[
        [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00],  # 1.0
        [0.03, 0.04, 0.04, 0.04, 0.04, 0.04, 0.05, 0.05, 0.06],  # 1.1
        [0.07, 0.07, 0.07, 0.07, 0.08, 0.08, 0.09, 0.10, 0.11],  # 1.2
        [0.17, 0.17, 0.17, 0.17, 0.18, 0.18, 0.18, 0.19, 0.20],  # 1.4
        [0.26, 0.26, 0.26, 0.26, 0.26, 0.25, 0.25, 0.25, 0.24],  # 1.6
        [0.34, 0.34, 0.34, 0.33, 0.33, 0.32, 0.31, 0.29, 0.27],  # 1.8
        [0.38, 0.37, 0.37, 0.36, 0.36, 0.34, 0.33, 0.31, 0.29],  # 2.0
        [0.40, 0.40, 0.39, 0.39, 0.38, 0.37, 0.35, 0.33, 0.30],  # 2.2
        [0.42, 0.42, 0.41, 0.40, 0.40, 0.38, 0.37, 0.34, 0.31],  # 2.5
        [0.44, 0.44, 0.43, 0.42, 0.42, 0.40, 0.39, 0.36, 0.33],  # 3.0
        [0.47, 0.46, 0.45, 0.45, 0.44, 0.42, 0.41, 0.37, 0.34],  # 4.0
        [0.48, 0.47, 0.47, 0.46, 0.45, 0.44, 0.42, 0.38, 0.35],  # 5.0
        [0.49, 0.48, 0.48, 0.47, 0.46, 0.45, 0.43, 0.40, 0.36],  # 10.0
        [0.49, 0.48, 0.48, 0.47, 0.47, 0.45, 0.44, 0.41, 0.38],  # ∞
    ],
)


def sudden_expansion(small: Floats, large: Floats) -> Floats:
    """K = [1 − (D₁/D₂)²]², on the upstream velocity (Borda-Carnot).

    >>> round(float(sudden_expansion(0.028, 0.043)), 3)
    0.332
    """
    return (1 - (small / large) ** 2) ** 2


def gradual_expansion(small: Floats, large: Floats, angle: Floats) -> Floats:
    """K on the upstream velocity, tabled for D₂/D₁ from 1.1 and cone angles from 2° to 60°.

    Below that ratio K falls in a straight line to zero, where the bores are equal.

    >>> round(float(gradual_expansion(0.025, 0.040, 60)), 2)
    0.61
    """
    ratio = large / small
    fade = np.minimum((ratio - 1) / (GRADUAL_EXPANSION.ratios[0] - 1), 1)
    return GRADUAL_EXPANSION.read(ratio, angle) * fade


def sudden_contraction(small: Floats, large: Floats, velocity: Floats) -> Floats:
    """K on the downstream velocity, tabled for that velocity from 0.6 to 12 m/s.

    >>> round(float(sudden_contraction(0.02, 0.04, 1.2)), 2)
    0.37
    """
    return SUDDEN_CONTRACTION.read(large / small, velocity)


def gradual_contraction(small: Floats, large: Floats, angle: Floats, factor: Floats) -> Floats:
    """K on the downstream velocity, for a cone angle α up to 180° (Rennels and Hudson, 2012).

    With β = D₂/D₁, and the jet's contraction λ = 1 + 0.622 (α/180°)^0.8 (1 − 0.215β² − 0.785β⁵):
    K = f (1 − β⁴)/(8 sin(α/2)) + 0.0696 sin(α/2) (1 − β⁵) λ² + (λ − 1)².

    >>> round(float(gradual_contraction(0.028, 0.043, 30, 0.025)), 3)
    0.045
    """
    beta = small / large
    sine = np.sin(np.radians(angle) / 2)
    jet = jet_contraction(beta, angle)
    wall = factor * (1 - beta**4) / (8 * sine)
    k: Floats = wall + 0.0696 * sine * (1 - beta**5) * jet**2 + (jet - 1) ** 2
    return k


def jet_contraction(beta: Floats, angle: Floats) -> Floats:
    """λ of `gradual_contraction`."""
    return 1 + 0.622 * (angle / 180) ** 0.8 * (1 - 0.215 * beta**2 - 0.785 * beta**5)
