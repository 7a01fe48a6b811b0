"""Checks each calculated value, with error carried forward and known slips named."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice, product
from math import isfinite

import numpy as np

from labs.marking.report import Claim, Verdict
from labs.marking.runs import Run
from labs.procedures.declaration import Attempt, Formula, Known, Mistake, Step

# Bounds the work on a row of many unstated steps. The likeliest combinations come first.
_MOST_COMBINATIONS = 256
_SLACK = 1 + 1e-9


class Checker:
    """Follows one student through one row.

    Each quantity has values that the student may rightly hold (the readings' own, a correct
    claim, another valid method), and values that they may hold after a slip. A claim is `correct`
    if it follows from the first, and `carried` if it needs the second.
    """

    def __init__(self, run: Run, tolerance: float) -> None:
        self.run = run
        self.known = run.known
        self.steps = run.working.procedure.steps
        self.tolerance = tolerance
        self.claimed = {
            key: value for key, value in run.givens.stated.items() if key in run.working.formulas
        }
        self.charged: list[Mistake] = []
        self._held: dict[tuple[str, bool], list[float]] = {}
        self._slips: dict[tuple[str, str], list[float]] = {}

    def check(self, asked: Collection[str]) -> dict[str, Claim]:
        claims = {}
        for key in self.run.working.formulas:
            if key in self.claimed:
                verdict, mistake = self._judge(self.steps[key], self.claimed[key])
                value = self.claimed[key]
                claims[key] = Claim(value=value, verdict=verdict, mistake=mistake)
            elif key in asked:
                claims[key] = Claim(value=None, verdict="missing")
        return {key: claims[key] for key in self.steps if key in claims}

    def hold(self, key: str, right: Iterable[float] = (), slipped: Iterable[float] = ()) -> None:
        """Record what the student may take forward as this quantity."""
        self._held[key, False] = _unique([self.known[key], *right])
        self._held[key, True] = _unique([*slipped, *self._held[key, False]])

    def _judge(self, step: Step, claim: float) -> tuple[Verdict, str | None]:
        if self._matches(step, claim, self.known[step.key]):
            # Most claims end here, so other ways to the same figure are sought only on need.
            return "correct", None
        if followed := self._followed(step, claim, slips=False):
            self.hold(step.key, right=[claim, *followed])
            return "correct", None
        followed = self._followed(step, claim, slips=True) or [
            value
            for mistake in self.charged
            for value in self._slipped(step, mistake)
            if self._matches(step, claim, value)
        ]
        if followed:
            self.hold(step.key, slipped=[claim, *followed])
            return "carried", None
        mistake, unrounded = self._diagnose(step, claim)
        self.hold(step.key, slipped=[claim, *unrounded])
        if mistake:
            self.charged.append(mistake)
        return "wrong", mistake.key if mistake else None

    def _matches(self, step: Step, claim: float, value: float) -> bool:
        allowed = max(self.tolerance * abs(value), step.quantity.resolution / 2)
        return isfinite(value) and abs(claim - value) <= allowed * _SLACK

    def _followed(self, step: Step, claim: float, *, slips: bool) -> list[float]:
        """The values within reach of the claim that follow from what the student holds."""
        followed = [v for v in self._results(step, slips=slips) if self._matches(step, claim, v)]
        if step.span and not followed:
            spans = map(step.span, self._inputs(step.span, slips=slips))
            return [claim] if any(span and span[0] <= claim <= span[1] for span in spans) else []
        return followed

    def _results(self, step: Step, *, slips: bool) -> list[float]:
        ways = self.run.working.ways(step)
        return _unique(way(known) for way in ways for known in self._inputs(way, slips=slips))

    def _inputs(self, formula: Formula, *, slips: bool) -> Iterator[Known]:
        return self._combinations(formula, [self._values(n, slips=slips) for n in formula.needs])

    def _combinations(self, formula: Formula, options: Sequence[list[float]]) -> Iterator[Known]:
        for values in islice(product(*options), _MOST_COMBINATIONS):
            # NumPy's floats give inf or nan for a wild claim, where Python's would raise.
            yield self.known | dict(zip(formula.needs, map(np.float64, values), strict=True))

    def _values(self, key: str, *, slips: bool) -> list[float]:
        if (key, slips) not in self._held:
            self._held[key, slips] = self._unrecorded_values(key, slips=slips)
        return self._held[key, slips]

    def _unrecorded_values(self, key: str, *, slips: bool) -> list[float]:
        if key not in self.run.working.formulas:
            return [self.known[key]]
        step = self.steps[key]
        results = self._results(step, slips=slips)
        if key in self.claimed:
            claim = self.claimed[key]
            near = (value for value in results if self._matches(step, claim, value))
            return _unique([self.known[key], claim, *near])
        # A step done on scrap paper may have been rounded there.
        resolution = step.quantity.resolution
        rounded = [round(value / resolution) * resolution for value in results if resolution]
        return _unique([*results, *filter(None, rounded)])

    def _slipped(self, step: Step, mistake: Mistake) -> list[float]:
        """What this step would give with a slip, made in it or in an unstated step before it."""
        if (step.key, mistake.key) not in self._slips:
            self._slips[step.key, mistake.key] = self._work_with_slip(step, mistake)
        return self._slips[step.key, mistake.key]

    def _work_with_slip(self, step: Step, mistake: Mistake) -> list[float]:
        values: list[float] = []
        for way in self.run.working.ways(step):
            earlier = [self._slipped_unseen(need, mistake) for need in way.needs]
            if not any(earlier) and mistake not in step.mistakes:
                continue
            options = [
                slipped + self._values(need, slips=True)
                for need, slipped in zip(way.needs, earlier, strict=True)
            ]
            for known in self._combinations(way, options):
                pairs = zip(way.needs, earlier, strict=True)
                if any(known[need] in slipped for need, slipped in pairs):
                    values.append(way(known))
                if mistake in step.mistakes:
                    values += mistake.results(Attempt(way, known))
        return _unique(values)

    def _slipped_unseen(self, key: str, mistake: Mistake) -> list[float]:
        if key not in self.run.working.formulas:
            return []
        step = self.steps[key]
        if key not in self.claimed:
            return self._slipped(step, mistake)
        # Or in a stated step, where it was too small to show.
        slipped = self._slipped(step, mistake)
        return [value for value in slipped if self._matches(step, self.claimed[key], value)]

    def _diagnose(self, step: Step, claim: float) -> tuple[Mistake | None, list[float]]:
        """The slip that best reproduces the claim, if any does. A tie goes to the first."""
        best: tuple[Mistake | None, list[float]] = (None, [])
        closest = np.inf
        for mistake in self._suspects(step):
            for value in self._slipped(step, mistake):
                distance = round(abs(claim - value) / max(abs(value), 1e-300), 6)
                if distance < closest and self._reproduces(step, claim, value):
                    best, closest = (mistake, [value]), distance
        return best

    def _suspects(self, step: Step) -> list[Mistake]:
        suspects = list(step.mistakes)
        for need in self.run.working.formulas[step.key].needs:
            if need in self.run.working.formulas:
                suspects += self._suspects(self.steps[need])
        return list({mistake.key: mistake for mistake in suspects}.values())

    def _reproduces(self, step: Step, claim: float, value: float) -> bool:
        """Stricter than a match: half a resolution is wide enough to fit a small value by luck."""
        if abs(claim - value) <= min(self.tolerance, 0.01) * abs(value):
            return True
        resolutions = (step.quantity.resolution / finer for finer in (1, 10, 100))
        return any(
            abs(claim - round(value / resolution) * resolution) < resolution * 1e-6
            for resolution in filter(None, resolutions)
        )


def _unique(values: Iterable[float]) -> list[float]:
    return list(dict.fromkeys(float(value) for value in values if abs(value) < 1e200))
