"""Works a row through a procedure's steps."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from labs.procedures.declaration import Formula, Known, Procedure, Step


@dataclass
class Working:
    """Every value that follows from `givens`, and the formula that led to each.

    `stated` are the row's own figures for steps: a measurable one that no formula reaches is a
    reading. `formulas` is in the order of dependence.
    """

    procedure: Procedure
    givens: Mapping[str, float]
    stated: Mapping[str, float]
    traits: frozenset[str]
    known: dict[str, float] = field(init=False)
    formulas: dict[str, Formula] = field(init=False, default_factory=dict)
    _untried: dict[str, Step] = field(init=False)

    def __post_init__(self) -> None:
        self.known, self._untried = dict(self.givens), dict(self.procedure.steps)
        for key in self.procedure.steps:
            self._reach(key)

    def ways(self, step: Step) -> list[Formula]:
        """The step's own formula, then the other right ones that this row has the figures for."""
        others = (way for way in step.accepted if self._applies(way))
        return [self.formulas[step.key], *others]

    def again(self, changed: Known) -> dict[str, Any]:
        """The same formulas on other readings, which may be arrays."""
        known, moved = {**self.known, **changed}, set(changed)
        for key, formula in self.formulas.items():
            if not moved.isdisjoint(formula.needs):
                known[key] = formula(known)
                moved.add(key)
        return known

    @cached_property
    def used(self) -> set[str]:
        return {need for formula in self.formulas.values() for need in formula.needs}

    def _reach(self, key: str) -> bool:
        if key in self._untried:
            step = self._untried.pop(key)
            formula = next(filter(self._applies, step.formulas), None)
            if formula:
                self.known[key] = float(formula(self.known))
                self.formulas[key] = formula
            elif step.measurable and key in self.stated:
                self.known[key] = self.stated[key]
        return key in self.known

    def _applies(self, formula: Formula) -> bool:
        return (
            (formula.trait is None or formula.trait in self.traits)
            and all(map(self._reach, formula.needs))
            and (formula.when is None or formula.when(self.known))
        )
