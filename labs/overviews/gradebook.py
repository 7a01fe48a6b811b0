"""The grades of one or more assignments, laid out to read or to import."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter
from django.http import FileResponse
from django.utils.translation import gettext as _

from hydraulics.general.downloads import csv_bytes, download
from labs.grades.totals import points
from labs.models import Assignment, Course, Membership, Role
from labs.overviews.entries import entries

LAYOUTS = ("plain", "moodle", "canvas")
Row = list[str | float | None]


class Gradebook:
    """A student with no graded sheet has a blank, which Moodle and Canvas take as no grade.

    So has one whose sheet is anonymous: its mark beside their name would tell which it is.
    """

    def __init__(self, course: Course, assignments: Sequence[Assignment]) -> None:
        self.assignments = assignments
        students = course.memberships.filter(role=Role.STUDENT)
        self.students = students.select_related("user", "group")
        self.standings = [entries(assignment) for assignment in assignments]

    def download(self, name: str, layout: str, *, xlsx: bool = False) -> FileResponse:
        rows = list({"plain": self.plain, "moodle": self.moodle, "canvas": self.canvas}[layout]())
        if xlsx:
            return download(f"{name}.xlsx", _workbook(rows))
        return download(f"{name}-{layout}.csv", csv_bytes(rows, bom=layout == "plain"))

    def plain(self) -> Iterator[Row]:
        each = (_("Status"), _("Days late"), _("Comment"))
        who = (_("Last name"), _("First name"), _("Username"), _("Student ID"), _("Email"))
        yield [
            *(*who, _("Section"), _("Lab group")),
            *(text for a in self.assignments for text in (f"{a.title} / {a.scale}", *each)),
        ]
        for student in self.students:
            user = student.user
            row: Row = [user.last_name, user.first_name, user.username, student.student_id]
            row += [user.email, student.section, str(student.group or "")]
            for grade, own in self._grades(student):
                row += [grade, _status(own), own.get("days_late"), own.get("comment")]
            yield row

    def moodle(self) -> Iterator[Row]:
        several = len(self.assignments) > 1
        names = (f" ({a.title})" if several else "" for a in self.assignments)
        yield ["ID number", "Email address", *(w + n for n in names for w in ("Grade", "Feedback"))]
        for student in self.students:
            pairs = ((grade, own.get("comment")) for grade, own in self._grades(student))
            yield [student.student_id, student.user.email, *(c for pair in pairs for c in pair)]

    def canvas(self) -> Iterator[Row]:
        titles = (assignment.title for assignment in self.assignments)
        yield ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *titles]
        yield ["Points Possible", "", "", "", "", *(a.scale for a in self.assignments)]
        for student in self.students:
            user = student.user
            ids = (student.canvas_id, student.student_id, user.username)
            yield [
                user.listed_name,
                *ids,
                student.section,
                *(grade for grade, _own in self._grades(student)),
            ]

    def _grades(self, student: Membership) -> Iterator[tuple[float | None, dict[str, Any]]]:
        for assignment, by_student in zip(self.assignments, self.standings, strict=True):
            own = by_student.get(student.pk, {})
            yield None if own.get("mark") is None else points(own["mark"], assignment.scale), own


def _status(standing: dict[str, Any]) -> str:
    if standing.get("anonymous"):
        return _("Anonymous until released")
    if standing.get("mark") is None:
        return _("Being graded") if standing.get("sheet") else _("Not handed in")
    if standing["doubted"] and not standing["released_at"]:
        return _("May be misread")
    if standing["provisional"]:
        return _("Written work not marked")
    return _("Released") if standing["released_at"] else _("Not released")


def _workbook(rows: list[Row]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        tab = book.add_worksheet()
        tab.set_row(0, None, book.add_format({"bold": True}))
        tab.set_column(0, len(rows[0]), 18)
        tab.freeze_panes(1, 0)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                # `write` would make a formula or a link of some texts.
                if isinstance(cell, str):
                    tab.write_string(row, column, cell)
                elif cell is not None:
                    tab.write_number(row, column, cell)
    return output.getvalue()
