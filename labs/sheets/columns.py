"""Settles what each column of a table means, and which procedure the table follows."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from statistics import median

from hydraulics import fitting_names
from hydraulics.benches import BenchDefinition
from hydraulics.i18n import in_language
from hydraulics.text import words
from hydraulics.units import Dimension, Unit
from labs.procedures import PROCEDURES, QUANTITIES
from labs.procedures.declaration import Kind, Procedure
from labs.procedures.layout import unit_on
from labs.procedures.notices import Notice, Say
from labs.sheets import vocabulary
from labs.sheets.cells import Cell, Column
from labs.sheets.constants import caption
from labs.sheets.headings import Heading, read_heading

AMOUNTS = frozenset({"volume", "mass", "rise"})
REPEATABLE = AMOUNTS | {"time", "flow"}
TAPS = frozenset({"h1", "h2", "p1", "p2"})
HEADS = TAPS | {"head_difference", "pressure_drop", "deflection"}
# Where a bare symbol could be several quantities, the earlier is the more usual.
_USUAL_FIRST = (
    *("time", "volume", "velocity", "flow", "head_difference", "h1", "h2", "k_experimental"),
    *("f_experimental", "le_d_experimental", "length", "diameter", "viscosity", "run"),
)


@dataclass
class Candidate:
    """A column whose meaning is being settled."""

    where: str
    lines: tuple[str, ...]
    cells: Sequence[Cell]
    heading: Heading = field(init=False)
    keys: list[str] = field(init=False)
    key: str = ""
    element: str = ""
    unit: Unit | None = None

    def __post_init__(self) -> None:
        self.heading = read_heading(*self.lines)
        self.keys = list(self.heading.keys)
        self.unit = self.heading.unit

    @property
    def is_empty(self) -> bool:
        return all(cell.is_blank for cell in self.cells)

    @property
    def holds_words(self) -> bool:
        return 2 * sum(c.is_words for c in self.cells) > sum(not c.is_blank for c in self.cells)

    @property
    def holds_fittings(self) -> bool:
        return any(c.is_words and fitting_names.names_a_fitting(c.text) for c in self.cells)

    @property
    def holds_paths(self) -> bool:
        named = (caption(cell) for cell in self.cells if not cell.is_blank)
        return not self.is_empty and all(own and own.column.key == "path" for own in named)

    def column(self) -> Column:
        heading = self.heading
        measurable = self.key and QUANTITIES[self.key].dimension is not Dimension.NONE
        unit = self.unit.symbol if self.unit else heading.unit_text if measurable else ""
        repeat = heading.index if self.key in REPEATABLE else 0
        text = " ".join(self.lines)
        return Column(self.where, text, self.key, unit, heading.scale, self.element, repeat)


@dataclass
class Settlement:
    """`stated` are the keys of the constants outside the table."""

    candidates: list[Candidate]
    stated: Collection[str]
    bench: BenchDefinition | None
    of_a_fitting: bool = False
    notes: list[Notice] = field(default_factory=list)
    procedure: Procedure = field(init=False)

    def __post_init__(self) -> None:
        for candidate in self.candidates:
            self._narrow_by_cells(candidate)
        self._find_elements()
        self._drop_useless()
        self.procedure = max(PROCEDURES.values(), key=self._fit)
        groups = defaultdict(list)
        for candidate in self.candidates:
            candidate.keys = [key for key in candidate.keys if key in self.procedure.quantities]
            groups[words(candidate.element)].append(candidate)
        for group in groups.values():
            self._mercury(group)
            self._assign(group)

    def _narrow_by_cells(self, candidate: Candidate) -> None:
        heading = candidate.heading
        if candidate.holds_words:
            names = [key for key in candidate.keys if QUANTITIES[key].kind is Kind.NAME]
            if candidate.holds_fittings and (names or not heading.is_exact):
                candidate.keys = ["element"]
            elif candidate.holds_paths:
                candidate.keys = ["path"]
            elif names or not heading.is_exact:
                candidate.keys = names
            return
        numerals = [numeral for cell in candidate.cells if (numeral := cell.numeral)]
        if not candidate.keys and fitting_names.meaning(heading.rest)[0] and numerals:
            candidate.keys = ["head_difference", "pressure_drop"]
        unit = heading.unit or next((numeral.unit for numeral in numerals if numeral.unit), None)
        fitting = [
            k for k in candidate.keys if not unit or QUANTITIES[k].dimension is unit.dimension
        ]
        if fitting or not heading.keys:
            candidate.keys = fitting
        if len(candidate.keys) > 1 and numerals and not unit:
            typical = median(numeral.value for numeral in numerals) * heading.scale
            plausible = [
                key
                for key in candidate.keys
                if QUANTITIES[key].is_plausible(unit_on(self.bench, QUANTITIES[key]).to_si(typical))
            ]
            # A value may be wild because it is wrong: its size only tells dimensions apart.
            dimensions = {QUANTITIES[key].dimension for key in plausible}
            if dimensions:
                candidate.keys = [
                    k for k in candidate.keys if QUANTITIES[k].dimension in dimensions
                ]

    def _find_elements(self) -> None:
        """In a wide table, the rest of a header names the fitting that its column belongs to."""
        heads = [c for c in self.candidates if HEADS.intersection(c.keys) and not c.is_empty]
        named = [candidate for candidate in heads if candidate.heading.rest]
        rests = defaultdict(set)
        for candidate in named:
            rests[candidate.keys[0], candidate.heading.index > 0].add(words(candidate.heading.rest))
        elements = {rest for own in rests.values() if len(own) > 1 for rest in own} | {
            words(c.heading.rest) for c in named if fitting_names.names_a_fitting(c.heading.rest)
        }
        for candidate in self.candidates:
            if candidate.keys != ["element"] and words(candidate.heading.rest) in elements:
                candidate.element = candidate.heading.rest
        self._number_taps(heads)

    def _number_taps(self, heads: list[Candidate]) -> None:
        """`h3` and `h4` are a later pair of taps. The bench may know whose."""
        taps = {
            c.heading.index or int(c.keys[0][1]): c
            for c in heads
            if c.keys[0] in TAPS
            or (c.heading.index and words(c.heading.name)[-2:-1] in (("h",), ("p",)))
        }
        if max(taps, default=0) <= 2:
            return
        sections = [s for _, s in self.bench.sections() if s.taps] if self.bench else []
        seen: Counter[str] = Counter()
        for number, candidate in taps.items():
            owner = next((s for s in sections if s.taps and number in s.taps), None)
            if owner and owner.taps and not candidate.element:
                candidate.element = in_language(owner.name, "en")
                side = owner.taps.index(number)
            else:
                side = seen[candidate.element] % 2
            seen[candidate.element] += 1
            of_pressure = candidate.unit and candidate.unit.dimension is Dimension.PRESSURE
            candidate.keys = [f"{'p' if of_pressure else 'h'}{side + 1}"]

    def _drop_useless(self) -> None:
        """A bare `T` is no time unless water is collected, nor an area a tank's without a rise."""
        for candidate in self.candidates:
            heading = candidate.heading
            if heading.rest and not (heading.telling or candidate.element or candidate.holds_words):
                candidate.keys = []
        possible = {key for c in self.candidates for key in c.keys}.union(self.stated)
        if self.bench and self.bench.instruments.tank_area:
            possible.add("tank_area")
        useless = set() if {"rise", "tank_area"} <= possible else {"rise", "tank_area"}
        if "time" not in possible:
            useless |= AMOUNTS
        if not (possible - useless) & AMOUNTS:
            useless.add("time")
        for candidate in self.candidates:
            kept = [key for key in candidate.keys if key not in useless]
            # An unmistakable time or volume stays, so that its missing partner is reported.
            unmistakable = candidate.keys in (["time"], ["volume"]) and "flow" not in possible
            candidate.keys = candidate.keys if unmistakable else kept

    def _fit(self, procedure: Procedure) -> float:
        explained = sum(
            (1 if candidate.heading.is_exact else 0.5)
            for candidate in self.candidates
            if procedure.quantities.keys() & set(candidate.keys)
        )
        fittings = self.of_a_fitting or any(
            c.holds_fittings if c.keys == ["element"] else fitting_names.names_a_fitting(c.element)
            for c in self.candidates
        )
        possible = {key for c in self.candidates for key in c.keys}.union(self.stated)
        if "k_experimental" not in procedure.steps or not possible & HEADS:
            return explained
        named = "element" in possible or any(c.element for c in self.candidates)
        cells = (cell for c in self.candidates if c.keys == ["element"] for cell in c.cells)
        named &= not any(vocabulary.PIPE.intersection(words(cell.text)) for cell in cells)
        nameless_length = named and "length" not in possible and "f_experimental" not in possible
        return explained + 3 * fittings + 0.25 * (nameless_length or "outlet_diameter" in possible)

    def _mercury(self, group: list[Candidate]) -> None:
        """The bench's instrument, not the unit, tells a U-tube's deflection from a pressure."""
        bench = self.bench
        kinds = {s.head or bench.instruments.head for _, s in bench.sections()} if bench else set()
        for candidate in group:
            if not (candidate.unit and candidate.unit.column == "mercury" and candidate.keys):
                continue
            if "mercury_u_tube" in kinds:
                columns = {"p1": "h1", "p2": "h2", "pressure_drop": "deflection"}
                candidate.keys = [columns.get(key, key) for key in candidate.keys]
            elif not bench:
                self.notes.append(Say.MERCURY_AS_PRESSURE.at(candidate.where))
        differences = [c for c in group if "head_difference" in c.keys]
        read_otherwise = any({"h1", "deflection"} & set(c.keys) for c in group)
        if kinds == {"mercury_u_tube"} and len(differences) > read_otherwise:
            first = differences[0]
            if not (first.unit and first.unit.column) and all(
                "deflection" not in c.keys for c in group
            ):
                first.keys = ["deflection"]

    def _assign(self, group: list[Candidate]) -> None:
        """Give each column a quantity, the clearest columns first."""
        taken: dict[tuple[str, int], Candidate] = {}
        timed_again = sum(c.keys[:1] == ["time"] and c.heading.index > 0 for c in group) > 1
        for candidate in sorted(group, key=_clarity):
            heading = candidate.heading
            keys = sorted(candidate.keys, key=lambda key: _preference(key, heading))
            if timed_again and self._is_by_product(candidate, keys):
                continue
            repeat = heading.index if REPEATABLE.intersection(keys) else 0
            free = [
                key for key in keys if (key, repeat) not in taken and _may_be(key, keys, heading)
            ]
            if free:
                candidate.key = free[0]
                taken[candidate.key, repeat] = candidate
                self_evident = candidate.key == "element" or candidate.holds_paths
                if not (heading.is_exact or candidate.element or self_evident):
                    text = " ".join(candidate.lines)
                    self.notes.append(
                        Say.MEANING_ASSUMED.at(candidate.where, text=text, quantity=candidate.key)
                    )
            elif keys and _rivals(candidate, taken.get((keys[0], repeat))):
                candidate.key = keys[0]
        assigned = {key for key, _ in taken}.union(self.stated)
        for candidate in group:
            misfits = [k for k in candidate.heading.misfits if k in self.procedure.quantities]
            if _is_worth_an_error(candidate, misfits, assigned):
                candidate.key = min(misfits, key=lambda key: _preference(key, candidate.heading))

    def _is_by_product(self, candidate: Candidate, keys: list[str]) -> bool:
        """Beside repeated timings: their mean, or one's flow where only the run's is marked."""
        if keys[:1] == ["time"]:
            return not candidate.heading.index
        return "flow" in keys and candidate.heading.index > 0 and not self.procedure.total


def _clarity(candidate: Candidate) -> tuple[bool, bool, bool, bool]:
    heading = candidate.heading
    by_symbol = any(not _preference(key, heading)[1] for key in candidate.keys)
    return candidate.is_empty, not heading.is_exact, len(candidate.keys) > 1, not by_symbol


def _preference(key: str, heading: Heading) -> tuple[bool, bool, int]:
    quantity = QUANTITIES[key]
    usual = _USUAL_FIRST.index(key) if key in _USUAL_FIRST else len(_USUAL_FIRST)
    qualified = heading.qualifier is not None and quantity.qualifier == heading.qualifier
    # Students write `T` for a time too, and `hm` for the plain difference of the columns.
    by_symbol = quantity.short == heading.name and key not in ("temperature", "head_loss")
    return not qualified, not by_symbol, usual


def _may_be(key: str, keys: list[str], heading: Heading) -> bool:
    """A second `Q` is not the mean, nor a second `K` the theory, unless its header says so."""
    quantity = QUANTITIES[key]
    if key == keys[0] or quantity.qualifier is None:
        return True
    return quantity.qualifier == "theoretical" and heading.qualifier is None and "f_" in key


def _rivals(candidate: Candidate, holder: Candidate | None) -> bool:
    """Two columns of one reading, not plainly the same thing twice: the student must say."""
    if holder is None or candidate.is_empty or not candidate.heading.is_exact:
        return False
    is_reading = holder.key in HEADS | REPEATABLE | {"diameter", "length"}
    same_figures = [c.text for c in candidate.cells] == [c.text for c in holder.cells]
    same_unit = (candidate.unit, candidate.heading.scale) == (holder.unit, holder.heading.scale)
    return is_reading and same_unit and not same_figures


def _is_worth_an_error(candidate: Candidate, misfits: list[str], assigned: set[str]) -> bool:
    """A column with a quantity's name and another's unit is a slip, if nothing else gives it."""
    if not misfits or candidate.key or candidate.is_empty or assigned.intersection(misfits):
        return False
    needed = {"flow", "diameter", "length", "time", "volume", "velocity", "temperature", *HEADS}
    return bool(needed.intersection(misfits)) and not (HEADS & set(misfits) and HEADS & assigned)
