"""Root finding, for the problems that no formula solves outright."""

from collections.abc import Callable
from math import sqrt


class NoSolutionError(ValueError):
    """No value in the range that makes physical sense solves the problem."""


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of a monotonic function between two bounds, to about 14 digits.

    >>> round(bisect(lambda x: x * x - 2, 0, 2), 12)
    1.414213562373
    """
    at_low, at_high = function(low), function(high)
    if at_low == 0 or at_high == 0:
        return low if at_low == 0 else high
    if (at_low > 0) == (at_high > 0):
        raise NoSolutionError
    for _ in range(200):
        # The geometric mean gains a digit at the same pace at any scale.
        middle = sqrt(low * high) if low > 0 else high / 16
        if (function(middle) > 0) == (at_low > 0):
            low = middle
        else:
            high = middle
        if high - low <= 1e-14 * high:
            break
    return (low + high) / 2
