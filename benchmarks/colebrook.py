"""`colebrook` on a million points, beside the fluids library's fastest exact solver."""

import os

import numpy as np

from benchmarks.figures import Figures, best_times
from hydraulics.engine.base import Array
from hydraulics.engine.friction import colebrook

POINTS = 1_000_000


def exact(reynolds: Array, roughness: Array) -> Array:
    """Plain iteration of the equation as it is printed, in extended precision."""
    x = np.full(POINTS, 7, dtype=np.longdouble)
    for _ in range(40):
        x = -2 * np.log10(roughness / np.longdouble("3.7") + np.longdouble("2.51") * x / reynolds)
    return (1 / x**2).astype(float)


def main() -> None:
    # fluids rewrites its functions at import, and numba cannot cache those.
    os.environ["NUMBA_FUNCTION_CACHE_SIZE"] = "0"
    from fluids import numba_vectorized, vectorized

    random = np.random.default_rng(1)
    reynolds = 10 ** random.uniform(np.log10(4000), 8, POINTS)
    roughness = 10 ** random.uniform(-7, np.log10(0.05), POINTS)
    figures = Figures("Colebrook-White on 10⁶ points")
    error = np.abs(colebrook(reynolds, roughness) / exact(reynolds, roughness) - 1).max()
    figures.show("largest relative error", error, most=1e-12)
    times = best_times(
        {
            "aforo": lambda: colebrook(reynolds, roughness),
            "numpy": lambda: vectorized.Clamond(reynolds, roughness),
            "numba": lambda: numba_vectorized.Clamond(reynolds, roughness, False),
        },
        rounds=5,
    )
    own = times["aforo"]
    figures.show("milliseconds", 1000 * own)
    figures.show("times as fast as fluids.vectorized.Clamond", times["numpy"] / own, least=35)
    figures.show("times as fast as fluids.numba_vectorized.Clamond", times["numba"] / own, least=1)
    figures.exit()


if __name__ == "__main__":
    main()
