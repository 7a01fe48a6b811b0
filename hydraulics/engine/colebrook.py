"""Solves the Colebrook-White equation to the last digits, and fast.

With x = ln 10 / (2√f), a = ε/3.7D and c = 5.02 / (Re ln 10), it reads x + ln(a + cx) = 0.
"""

import math

import numpy as np

from hydraulics.engine.base import Array, Floats

_C_TIMES_REYNOLDS = 5.02 / math.log(10)
_F_TIMES_X_SQUARED = (math.log(10) / 2) ** 2
_FIRST_GUESS = 7.0
# Here three Newton steps from the first guess reach every digit.
_LOWEST_REYNOLDS, _HIGHEST_REYNOLDS, _ROUGHEST = 1e3, 1e30, 1.0
# Each pass over a block this size finds it still in the processor's cache.
_BLOCK = 16_384


def solve(reynolds: Floats, relative_roughness: Floats) -> Floats:
    if isinstance(reynolds, int | float) and isinstance(relative_roughness, int | float):
        return _solve_one(reynolds, relative_roughness)
    with np.nditer(
        [np.asarray(reynolds, dtype=float), np.asarray(relative_roughness, dtype=float), None],
        flags=["external_loop", "buffered", "zerosize_ok"],
        buffersize=_BLOCK,
    ) as blocks:
        for own_reynolds, roughness, factor in blocks:
            _solve_block(own_reynolds, roughness, factor)
        factors: Floats = blocks.operands[2][()]
        return factors


def _solve_one(reynolds: float, relative_roughness: float) -> Floats:
    usual = _LOWEST_REYNOLDS <= reynolds <= _HIGHEST_REYNOLDS
    if not (usual and 0 <= relative_roughness <= _ROUGHEST):
        return _solve_anywhere(np.float64(reynolds), relative_roughness)
    a, c = relative_roughness / 3.7, _C_TIMES_REYNOLDS / reynolds
    x = -math.log(a + c * _FIRST_GUESS)
    for _ in range(3):
        inner = a + c * x
        x -= (x + math.log(inner)) * inner / (inner + c)
    return _F_TIMES_X_SQUARED / x**2


def _solve_block(reynolds: Array, relative_roughness: Array, factor: Array) -> None:
    usual = _LOWEST_REYNOLDS <= reynolds.min() <= reynolds.max() <= _HIGHEST_REYNOLDS
    if not (usual and relative_roughness.max() <= _ROUGHEST):
        factor[...] = _solve_anywhere(reynolds, relative_roughness)
        return
    a, c = relative_roughness * (1 / 3.7), _C_TIMES_REYNOLDS / reynolds
    # Single precision is twice as fast, and only the last step needs more.
    rough_a, rough_c = a.astype(np.float32), c.astype(np.float32)
    rough_x = -np.log(rough_a + rough_c * _FIRST_GUESS)
    _newton_step(rough_x, rough_a, rough_c)
    _newton_step(rough_x, rough_a, rough_c)
    x = rough_x.astype(np.float64)
    _newton_step(x, a, c)
    x *= x
    np.divide(_F_TIMES_X_SQUARED, x, out=factor)


def _newton_step(x: Array, a: np.ndarray, c: np.ndarray) -> None:
    """As in `_solve_one`, but in place: a new array costs more than the arithmetic."""
    inner = c * x
    inner += a
    change = np.log(inner)
    change += x
    change *= inner
    inner += c
    change /= inner
    x -= change


def _solve_anywhere(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """As e^−x = a + cx the equation is convex, so Newton's method cannot stray."""
    a, c = relative_roughness / 3.7, _C_TIMES_REYNOLDS / reynolds
    x = np.maximum(-np.log(a + c * _FIRST_GUESS), 0)
    for _ in range(24):
        x = x + (np.exp(-x) - c * x - a) / (np.exp(-x) + c)
    factor: Floats = _F_TIMES_X_SQUARED / x**2
    return factor
