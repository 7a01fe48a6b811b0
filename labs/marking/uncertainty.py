"""Propagates the instruments' resolutions through a procedure's own formulas.

A scale reading is taken as uniform within half a division, readings as independent, and the
result as linear in them (JCGM 100, the GUM).
"""

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from labs.marking.runs import Run
from labs.procedures.declaration import Comparison

COVERAGE_95 = 1.96
_NUDGE = 1e-3


@dataclass(frozen=True)
class Uncertainty:
    """Half-widths at 95 %, and the reading that contributes most."""

    of_experimental: float
    of_difference: float
    main_source: str


def standard_uncertainties(run: Run) -> dict[str, float]:
    """That of each measured value which the row's formulas use."""
    working, resolutions = run.working, run.givens.reference.instruments.resolutions
    timings = len(run.row.entries["time"].repeats) if "time" in run.row.entries else 0
    sources = {}
    for key in working.used - working.formulas.keys():
        quantity = working.procedure.quantities[key]
        if resolution := getattr(resolutions, quantity.instrument or "", None):
            repeats = max(timings, 1) if key in ("time", "volume", "mass", "rise") else 1
            sources[key] = resolution * sqrt(quantity.marks / 12 / repeats)
    if "flow" not in (*working.formulas, *sources) and (gauged := _of_a_gauged_flow(run)):
        sources["flow"] = gauged
    return dict(sorted(sources.items()))


def propagate(run: Run, comparison: Comparison) -> Uncertainty | None:
    sources = standard_uncertainties(run)
    if not sources:
        return None
    # Column 0 is the row as read; each later column nudges one reading.
    nudges = np.eye(len(sources), len(sources) + 1, 1) * _NUDGE
    nudged = {key: run.known[key] + u * nudges[i] for i, (key, u) in enumerate(sources.items())}
    known = run.working.again(nudged)
    experimental = known[comparison.experimental]
    difference = experimental - known[comparison.theoretical]
    on_experimental = (experimental[1:] - experimental[0]) / _NUDGE
    on_difference = (difference[1:] - difference[0]) / _NUDGE
    shares = dict(zip(sources, (on_difference**2).tolist(), strict=True))
    # The two readings of one instrument count as one source.
    for first, second, both in (("h1", "h2", "head_difference"), ("p1", "p2", "pressure_drop")):
        if first in shares and second in shares:
            shares[both] = shares.pop(first) + shares.pop(second)
    return Uncertainty(
        COVERAGE_95 * hypot(*on_experimental),
        COVERAGE_95 * hypot(*on_difference),
        main_source=max(shares, key=shares.__getitem__),
    )


def _of_a_gauged_flow(run: Run) -> float | None:
    """A flow that is copied into the table still came from one timing of the bench's tank."""
    instruments = run.givens.reference.instruments
    volume, resolutions = instruments.gauged_volume, instruments.resolutions
    if not volume or not resolutions.volume:
        return None
    flow = run.known["flow"]
    of_volume = resolutions.volume * sqrt(2 / 12) / volume
    of_time = resolutions.time * sqrt(1 / 12) / (volume / flow)
    return flow * hypot(of_volume, of_time)
