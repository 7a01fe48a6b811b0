"""A list's rows as people, and those of Canvas's rows that are nobody."""

import re
from dataclasses import dataclass
from itertools import takewhile

from hydraulics.general.text import fold, word_set, words
from labs.courses.roster.choices import Field
from labs.courses.roster.table import Table

# Canvas gives its test student no SIS ID, and a SHA-1 digest for a login (`Course`, in its source).
_DIGEST = re.compile(r"[0-9a-f]{40,}")
_TEST = word_set("test prueba teste testar essai")
_STUDENT = word_set("student estudiante alumno aluno estudante etudiant eleve")


@dataclass(frozen=True)
class Entry:
    """`number` is its row, from 1."""

    number: int
    where: str
    first_name: str
    last_name: str
    email: str
    student_id: str
    username: str
    canvas_id: str
    section: str
    group: str
    groups: str

    @property
    def identity(self) -> str:
        return self.email or self.username or self.student_id or self.canvas_id

    @property
    def listed_name(self) -> str:
        return ", ".join(filter(None, (self.last_name, self.first_name)))

    @property
    def name_words(self) -> tuple[str, ...]:
        return words(f"{self.first_name} {self.last_name}")


def read(table: Table) -> list[Entry]:
    used = table.used
    entries = [_entry(table, row, used) for row in table.rows]
    if table.from_canvas:
        # Its posting policies and points possible come first, and are nobody in any language.
        entries = entries[len(list(takewhile(lambda entry: not entry.identity, entries[:2]))) :]
    return [entry for entry in entries if fold(entry.listed_name) != "points possible"]


def canvas_test_students(table: Table, entries: list[Entry]) -> set[int]:
    """Their rows. The name is in its maker's language, and serves where the login does not."""
    if not table.from_canvas:
        return set()
    unregistered = [entry for entry in entries if not entry.student_id]
    by_login = {entry.number for entry in unregistered if _DIGEST.fullmatch(entry.username)}
    if len(by_login) > max(1, len(entries) / 2):
        # This university gives everybody such a login.
        by_login = set()
    return by_login | {
        entry.number
        for entry in unregistered
        if _TEST.intersection(entry.name_words) and _STUDENT.intersection(entry.name_words)
    }


def _entry(table: Table, row: int, used: dict[Field, int]) -> Entry:
    cells = {field: table.grid.at(row, column) for field, column in used.items()}
    texts = dict.fromkeys(Field, "") | {f: c.text for f, c in cells.items() if not c.is_blank}
    first_name, last_name = _names(texts)
    username = texts[Field.USERNAME]
    return Entry(
        number=row + 1,
        where=next(iter(cells.values())).where,
        first_name=first_name,
        last_name=last_name,
        email=texts[Field.EMAIL] or (username if "@" in username else ""),
        student_id=texts[Field.STUDENT_ID],
        username=username,
        canvas_id=texts[Field.CANVAS_ID],
        section=texts[Field.SECTION],
        group=texts[Field.GROUP],
        groups=texts[Field.GROUPS],
    )


def _names(texts: dict[Field, str]) -> tuple[str, str]:
    """A whole name is split only at a comma: nothing else says where its surnames begin."""
    first = texts[Field.FIRST_NAME]
    last = f"{texts[Field.LAST_NAME]} {texts[Field.SECOND_LAST_NAME]}".strip()
    whole = texts[Field.NAME] or ("" if last else first)
    if not whole or (first and last):
        return first, last
    before, comma, after = whole.partition(",")
    return (after.strip(), before.strip()) if comma else (whole, "")
