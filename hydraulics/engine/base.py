"""What every formula shares."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Floats: TypeAlias = float | Array

G = 9.81
"""Gravity in m/s², as the course takes it."""
