"""Timing, and the table of figures beside their targets."""

import math
import sys
import time
from collections.abc import Callable, Mapping
from typing import NoReturn, TypeVar

Key = TypeVar("Key")


def best_times(rivals: Mapping[Key, Callable[[], object]], rounds: int) -> dict[Key, float]:
    """Each one's fastest run. They take turns, so that a busy moment slows them all."""
    best = dict.fromkeys(rivals, math.inf)
    for _ in range(rounds):
        for name, run in rivals.items():
            start = time.perf_counter()
            run()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


class Figures:
    def __init__(self, title: str) -> None:
        self.missed = False
        print(f"\n{title}", flush=True)

    def show(
        self, name: str, value: float, *, least: float = -math.inf, most: float = math.inf
    ) -> None:
        holds = least <= value <= most
        self.missed |= not holds
        bounds = [f"{sign} {n:.3g}" for sign, n in (("≥", least), ("≤", most)) if math.isfinite(n)]
        verdict = f"{bounds[0]:10} {'holds' if holds else 'MISSED'}" if bounds else ""
        print(f"  {name:66} {value:10.4g}  {verdict}".rstrip(), flush=True)

    def exit(self) -> NoReturn:
        sys.exit(int(self.missed))
