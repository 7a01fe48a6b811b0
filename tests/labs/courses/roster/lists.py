"""Lists in the shapes that Moodle and Canvas export."""

import csv
import io

from labs.courses import roster

DIGEST = "9c1185a5c5e9fc54612808977ee8f548b2258d31"
CANVAS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")


def table(*rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def participants(*cells):
    """Moodle's, with a student for each cell of groups: s2 in row 2, and so on."""
    rows = (("Ana", f"Paz {n}", f"s{n}@uni.edu", cell) for n, cell in enumerate(cells, 2))
    return table(("First name", "Last name", "Email address", "Groups"), *rows)


def gradebook(*students, headers=CANVAS, points="    Points Possible", policy="Manual Posting"):
    blanks = [""] * len(headers)
    return table(
        (*headers, "Lab 1 (501)", "Current Score"),
        (*blanks, policy, ""),
        (points, *blanks[1:], "20.00", "(read only)"),
        *students,
    )


def enrol(course, content, **choices):
    plan = roster.plan(course, content, roster.Choices(**choices))
    assert plan.errors == []
    plan.apply()
    return plan


def students(course, *fields):
    members = course.memberships.filter(role="student").order_by("pk")
    return list(members.values_list(*fields, flat=len(fields) == 1))
