"""Which of a list's groups and sections are lab groups, and where that puts each student."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from hydraulics.general.text import words
from labs.courses.roster.choices import Choices, Field, Use
from labs.courses.roster.entries import Entry
from labs.courses.roster.joined_names import SECTION_WORDS, TEAM_WORDS, JoinedNames
from labs.models import Course

# More than this do not work at one bench.
_LARGEST_LAB_GROUP = 12
# How Moodle's worksheet begins the group of a student who has none, or several.
_NO_GROUP = [
    words(beginning)
    for beginning in (
        *("Default group", "Not a member of any group", "Member of more than one group"),
        *("Grupo predeterminado", "Grupo por defecto", "No perteneces a ningún grupo"),
        *("Miembro de más de un grupo", "Grupo padrão", "Grupo predefinido"),
        *("Não pode submeter trabalhos", "Não pode fazer submissões"),
        *("Groupe par défaut", "Membre d'aucun groupe", "Membre de plusieurs groupes"),
    )
]


@dataclass(eq=False)
class Group:
    """A name in the column of groups or of sections, and the rows that have it."""

    name: str
    column: Field
    rows: set[int] = field(default_factory=set)
    proposed: Use = Use.LAB_GROUP
    use: Use = Use.LAB_GROUP

    @property
    def is_in_sections(self) -> bool:
        return self.column == Field.SECTION


class Groups:
    def __init__(self, course: Course, entries: list[Entry], choices: Choices) -> None:
        self._named: dict[tuple[bool, str], Group] = {}
        self._of_row: dict[int, list[Group]] = defaultdict(list)
        self._add(entries, Field.SECTION, JoinedNames.of_sentence)
        self._add(entries, Field.GROUP, JoinedNames.of_one)
        self._add(entries, Field.GROUPS, JoinedNames.of_list)
        self._lab_groups = set(course.groups.values_list("name", flat=True))
        stored = set(course.memberships.values_list("section", flat=True))
        self._sections = stored.union(*(section.split(", ") for section in stored))
        for group in self:
            chosen = choices.sections if group.is_in_sections else choices.groups
            group.proposed = self._proposal(group)
            group.use = chosen.get(group.name, group.proposed)

    def __iter__(self) -> Iterator[Group]:
        return iter(self._named.values())

    def names(self, entry: Entry, *uses: Use) -> list[str]:
        return list(dict.fromkeys(g.name for g in self._of_row[entry.number] if g.use in uses))

    def no_lab_groups(self, entry: Entry) -> set[str]:
        """The row's other names, and the cell that an earlier version took whole for a group."""
        return {*self.names(entry, Use.SECTION, Use.NEITHER), entry.groups}

    def section(self, entry: Entry) -> str:
        """As the file has it, unless some of it is no section or a group adds to it."""
        listed = [group.name for group in self._of_row[entry.number] if group.is_in_sections]
        sections = self.names(entry, Use.SECTION)
        return entry.section if sections == listed else ", ".join(sections)

    def _add(
        self, entries: list[Entry], column: Field, part: Callable[[JoinedNames, str], list[str]]
    ) -> None:
        cells = {entry.number: cell for entry in entries if (cell := getattr(entry, column))}
        joined = JoinedNames(cells.values())
        names = {cell: part(joined, cell) for cell in joined.cells}
        for row, cell in cells.items():
            for name in dict.fromkeys(filter(None, names[cell])):
                group = self._named.setdefault((column == Field.SECTION, name), Group(name, column))
                group.rows.add(row)
                self._of_row[row].append(group)

    def _proposal(self, group: Group) -> Use:
        """By its column, then by what the course already has, its name and last its size."""
        spoken = words(group.name)
        if group.is_in_sections:
            return Use.SECTION
        if any(spoken[: len(beginning)] == beginning for beginning in _NO_GROUP):
            return Use.NEITHER
        if group.column == Field.GROUP or group.name in self._lab_groups:
            return Use.LAB_GROUP
        if group.name in self._sections:
            return Use.SECTION
        if TEAM_WORDS.intersection(spoken):
            return Use.LAB_GROUP
        is_large = len(group.rows) > _LARGEST_LAB_GROUP
        if is_large or self._is_named_as_a_section(spoken) or self._holds_several(group):
            return Use.SECTION
        return Use.LAB_GROUP

    @staticmethod
    def _is_named_as_a_section(spoken: tuple[str, ...]) -> bool:
        """`Sección B` is, and `Sección B grupo 3` is not."""
        has_group = not {"group", "grupo", "groupe"}.isdisjoint(spoken)
        return not (SECTION_WORDS.isdisjoint(spoken) or has_group)

    def _holds_several(self, group: Group) -> bool:
        others = {other for row in group.rows for other in self._of_row[row]}
        return sum(other.rows < group.rows for other in others if not other.is_in_sections) > 1
