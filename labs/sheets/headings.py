"""What a header may mean: its quantities, its unit and its power of ten."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice, product

from hydraulics import fitting_names
from hydraulics.numerals import plain
from hydraulics.text import fold
from hydraulics.units import Dimension, Unit, find_unit
from labs.procedures import QUANTITIES
from labs.procedures.declaration import Kind, Quantity
from labs.sheets import vocabulary

_LONGEST = 120
_SHORTEST_TELLING_WORD = 4
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*(?:\([^()]*\)[^()\[\]{}]*)*)[)\]}]")
_BOUNDARY = re.compile(r"[\s,/_:]+|(?=°)")
_POWER = re.compile(
    r"(?:[x×*·]\s*10\s*\^?|\b10\s*(?:\^|(?=-))|[x×*·]?\s*\b1?e(?=[+-]))\s*"
    r"(?:\(([+-]?\d{1,2})\)|([+-]?[1-9]\d?|[+-]0\d))(?!\d)|[x×*·]\s*1(0{2,9})\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    """`keys` are the quantities that fit equally well, and `rest` the words that they leave.

    `unit_text` is there, without a `unit`, when the brackets hold nothing that is known.
    `misfits` are the quantities that the name fits but the unit does not.
    """

    name: str = ""
    keys: tuple[str, ...] = ()
    rest: str = ""
    index: int = 0
    qualifier: str | None = None
    unit: Unit | None = None
    unit_text: str = ""
    scale: float = 1.0
    misfits: tuple[str, ...] = ()
    telling: bool = False

    @property
    def is_exact(self) -> bool:
        return bool(self.keys) and not self.rest

    @property
    def is_known(self) -> bool:
        """It is surely a header: a quantity, or a fitting with a unit."""
        of_a_fitting = fitting_names.names_a_fitting(self.rest) and bool(self.keys or self.unit)
        return self.is_exact or self.telling or of_a_fitting or bool(self.misfits)


def _tokens(text: str) -> list[str]:
    found = re.findall(r"[^\W\d_]+|\d+|[%#∀]", fold(text))
    return [token for token in found if token not in vocabulary.CONNECTIVES]


def _index_spellings() -> dict[str, list[Quantity]]:
    index = defaultdict(list)
    for quantity in QUANTITIES.values():
        if quantity.kind is not Kind.FACT:
            spellings = (*quantity.spellings.split(","), quantity.key)
            for spelling in {"".join(_tokens(spelling)) for spelling in spellings} - {""}:
                index[spelling].append(quantity)
    return dict(index)


_SPELLINGS = _index_spellings()


@lru_cache(maxsize=4096)
def read_heading(*lines: str) -> Heading:
    """Read a header from its cells, top down.

    >>> heading = read_heading("presiones (cm)", "h1")
    >>> heading.keys, heading.unit.symbol
    (('h1',), 'cm')
    """
    if not lines or sum(map(len, lines)) > 2 * _LONGEST or len(lines[-1]) > _LONGEST:
        return Heading()
    whole = _best(lines)
    if whole.is_exact or len(lines) == 1:
        return whole
    # The top line may only group the columns, or name their fitting.
    group, own = _best(lines[:1]), read_heading(*lines[1:])
    ruled_out = not group.keys and not group.rest and not whole.keys
    is_its_unit = (
        unit_alone(lines[1]) and bool(whole.keys or whole.misfits) and whole.unit is not None
    )
    if not own.keys or ruled_out or (is_its_unit and not fitting_names.names_a_fitting(lines[0])):
        return whole
    if not own.unit and group.unit and (keys := _fitting_unit(own.keys, group.unit)):
        own = replace(own, keys=keys, unit=group.unit, unit_text=group.unit_text)
    return replace(own, rest=own.rest or (group.name if group.rest else ""), telling=own.is_known)


def unit_alone(text: str) -> bool:
    """The text is nothing but a unit or a power of ten, as in a row of units."""
    bare = _POWER.sub(" ", plain(text)).strip(" ()[]{}")
    return not bare or find_unit(bare) is not None


def _best(lines: tuple[str, ...]) -> Heading:
    """Try each way to tell the units from the names, and keep the first that explains most."""
    scale = 1.0
    bare_lines = []
    for line in lines:
        # A square in a name makes another quantity of it. In a unit it is read by `find_unit`.
        text = plain(re.sub(r"(?<![\w/(\[])([vVQu])²", r"\1^2", line))
        if power := _POWER.search(text):
            scale = 10.0 ** (len(power[3]) if power[3] else int(power[1] or power[2]))
            text = _POWER.sub(" ", text, count=1)
        bare_lines.append(text)
    splits = [list(_splits(text, lower=i > 0)) for i, text in enumerate(bare_lines)]
    headings = []
    for choice in islice(product(*splits), 64):
        name = " ".join(filter(None, (name for name, _ in choice)))
        unit_text = next((unit for _, unit in reversed(choice) if unit), "")
        headings.append(_match(name, unit_text))
        if headings[-1].is_exact and (headings[-1].unit or not unit_text):
            break
    return replace(max(headings, key=_merit), scale=scale)


def _merit(heading: Heading) -> tuple[bool, ...]:
    understood = heading.unit is not None or not heading.unit_text
    return (
        heading.is_exact and understood,
        heading.is_exact,
        bool(heading.misfits),
        bool(heading.keys) and heading.unit is not None,
        heading.unit is not None and fitting_names.names_a_fitting(heading.rest),
        bool(heading.keys) and understood,
    )


def _splits(text: str, *, lower: bool) -> Iterator[tuple[str, str]]:
    """Each way to see a name and a unit in a line, the likeliest first."""
    if lower and unit_alone(text):
        yield "", text.strip(" ()[]{}")
    groups = list(_BRACKETS.finditer(text))
    for group in reversed(groups):
        inside = re.sub(r"^(?:en|in|em) (?=\S)", "", group[1].strip())
        if inside and find_unit(inside):
            yield _tidy(text[: group.start()] + " " + text[group.end() :]), inside
    for boundary in _BOUNDARY.finditer(text):
        tail = text[boundary.end() :].replace("_", "/")
        if boundary.start() and re.search(r"[^\W\d]|[%\"]", tail) and find_unit(tail):
            yield _tidy(text[: boundary.start()]), tail
    yield _tidy(text), ""
    if groups and groups[-1][1].strip() and not find_unit(groups[-1][1]):
        yield _tidy(text[: groups[-1].start()]), groups[-1][1].strip()


def _tidy(name: str) -> str:
    return " ".join(re.sub(r"\(\s*\)|\[\s*\]", " ", name).split()).strip(" .,:")


def _match(name: str, unit_text: str) -> Heading:
    unit = find_unit(unit_text) if unit_text else None
    # In `Q = V/t`, what follows the sign is only the formula.
    name = name.partition("=")[0].strip() or name
    # Between two words, `a` is a particle and no area: `coluna a montante`.
    spoken = re.sub(r"(?i)(?<=[^\W\d]{4}) [aà] (?=[^\W\d]{4})", " ", name).split()
    words = [(word, _split_fused(_tokens(word))) for word in spoken]
    tokens = [token for _, own in words for token in own]
    of_mercury = vocabulary.MERCURY & set(tokens) and not vocabulary.DEFLECTION & set(tokens)
    if unit and unit.dimension is Dimension.LENGTH and of_mercury:
        unit = find_unit(unit.symbol + "Hg") or unit
    if not unit and "%" in tokens:
        unit, unit_text = find_unit("%"), "%"
    heading = Heading(name, unit=unit, unit_text=unit_text)
    if vocabulary.OTHER_QUANTITY & set(tokens) or vocabulary.VELOCITY_HEAD.search(fold(name)):
        return heading
    qualifiers = {
        i: m.lastgroup for i, t in enumerate(tokens) if (m := vocabulary.QUALIFIER.fullmatch(t))
    }
    if len(tokens) == 1 and tokens[0] in _SPELLINGS:
        qualifiers = {}
    qualifier = next(
        (q for q in ("theoretical", "experimental", "mean") if q in qualifiers.values()), None
    )
    covers = _covers(tokens, _masked(name, tokens), qualifier, set(qualifiers))
    heading = replace(heading, qualifier=qualifier)
    fitting = {key: covers[key] for key in _fitting_unit(tuple(covers), unit)}
    keys, covered = _closest(fitting, tokens, set(qualifiers))
    left = _unexplained(tokens, covered | set(qualifiers))
    misfits, wider = _closest(covers, tokens, set(qualifiers))
    if (
        unit
        and misfits
        and (left or not keys)
        and not _unexplained(tokens, wider | set(qualifiers))
    ):
        return replace(heading, misfits=misfits)
    if keys and len(left) == 1 and tokens[left[0]].isdigit() and len(tokens[left[0]]) < 3:
        return replace(heading, keys=keys, index=int(tokens[left[0]]))
    telling = sum(len(tokens[i]) for i in covered) >= _SHORTEST_TELLING_WORD
    rest = _words_outside(words, covered | set(qualifiers)) if left else ""
    return replace(heading, keys=keys, rest=rest, telling=telling)


def _split_fused(tokens: list[str]) -> list[str]:
    """`fteorico` is `f` and `teorico`."""
    split = []
    for token in tokens:
        whole = token in _SPELLINGS or token in vocabulary.INCIDENTAL
        cuts = () if whole or vocabulary.QUALIFIER.fullmatch(token) else range(1, 4)
        cut = next(
            (
                n
                for n in cuts
                if token[:n] in _SPELLINGS and vocabulary.QUALIFIER.fullmatch(token[n:])
            ),
            0,
        )
        split += [token[:cut], token[cut:]] if cut else [token]
    return split


def _masked(name: str, tokens: list[str]) -> set[int]:
    """The `long` of `long bend` is no length."""
    if not fitting_names.names_a_fitting(name):
        return set()
    return {i for i, token in enumerate(tokens) if fitting_names.is_fitting_word(token)}


def _covers(
    tokens: list[str], masked: set[int], qualifier: str | None, skipped: set[int]
) -> dict[str, set[int]]:
    """For each quantity that is spelled somewhere among the tokens, which of them it covers."""
    covers = defaultdict(set)
    places = [i for i in range(len(tokens)) if i not in masked | skipped]
    for start in range(len(places)):
        for stop in range(start + 1, min(start + 5, len(places)) + 1):
            span = places[start:stop]
            for quantity in _SPELLINGS.get("".join(tokens[i] for i in span), ()):
                if _takes(quantity, qualifier):
                    covers[quantity.key].update(span)
    if vocabulary.PIPE & set(tokens):
        covers.pop("tank_area", None)
    return covers


def _takes(quantity: Quantity, qualifier: str | None) -> bool:
    if qualifier == "theoretical":
        from_tables = quantity.key in ("viscosity", "roughness", "deviation")
        return from_tables or quantity.qualifier == qualifier
    if quantity.qualifier == "mean":
        return True
    return qualifier != "experimental" or quantity.qualifier != "theoretical"


def _fitting_unit(keys: tuple[str, ...], unit: Unit | None) -> tuple[str, ...]:
    if unit is None:
        return keys
    return tuple(key for key in keys if QUANTITIES[key].dimension is unit.dimension)


def _closest(
    covers: dict[str, set[int]], tokens: list[str], skipped: set[int]
) -> tuple[tuple[str, ...], set[int]]:
    """The quantities that leave the fewest tokens unexplained, and then spell the most."""

    def rank(key: str) -> tuple[int, int]:
        spelled = sum(len(tokens[i]) for i in covers[key])
        return -len(_unexplained(tokens, covers[key] | skipped)), spelled

    best = max(map(rank, covers), default=None)
    keys = tuple(key for key in QUANTITIES if key in covers and rank(key) == best)
    return keys, covers[keys[0]] if keys else set()


def _unexplained(tokens: list[str], explained: set[int]) -> list[int]:
    return [
        i
        for i, token in enumerate(tokens)
        if i not in explained
        and token not in vocabulary.MERCURY
        # A lone letter is a French or Portuguese particle only beside a long word.
        and not (
            token in vocabulary.INCIDENTAL
            and (len(token) > 1 or _is_wordy(tokens) or token in "%n")
        )
    ]


def _is_wordy(tokens: list[str]) -> bool:
    return any(len(token) >= _SHORTEST_TELLING_WORD for token in tokens)


def _words_outside(words: list[tuple[str, list[str]]], explained: set[int]) -> str:
    """The rest of a name as it was typed."""
    kept, position = [], 0
    for word, tokens in words:
        own = range(position, position + len(tokens))
        position = own.stop
        if explained.isdisjoint(own):
            kept.append(word)
        else:
            kept += [token for i, token in zip(own, tokens, strict=True) if i not in explained]
    return " ".join(kept).strip(" -:,/") or "?"
