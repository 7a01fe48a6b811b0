"""Files in the shapes that Moodle 4.5 and Canvas write."""

import csv
import io

DATE = "Monday, 21 December 2026, 2:12 AM"
# Every column that a worksheet can have, in its order, with its usual cell.
MOODLE = {
    "Identifier": "",
    "Full name": "Some One",
    "Username": "",
    "ID number": "",
    "Email address": "",
    "Department": "",
    "Status": "Submitted for grading -  - ",
    "Allow submissions from": DATE,
    "Due date": DATE,
    "Cut-off date": "",
    "Group": "1",
    "Marker": "",
    "Grade": "",
    "Maximum grade": "100.00",
    "Scale": "1   2   3",
    "Marking workflow state": "Not marked",
    "Grade can be changed": "Yes",
    "Last modified (submission)": DATE,
    "Online text": "20",
    "Last modified (grade)": "-",
    "Feedback comments": "",
    "Outcomes": "Measures: No outcome",
}
USUAL = {
    *("Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade"),
    *("Grade can be changed", "Last modified (submission)", "Last modified (grade)"),
    "Feedback comments",
}


def written(rows, separator=",", encoding="utf-8-sig"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(encoding)


def read(content, separator=",", encoding="utf-8-sig"):
    return list(csv.DictReader(io.StringIO(content.decode(encoding)), delimiter=separator))


def of(username, **cells):
    return {"Email address": f"{username}@example.edu", **cells}


def worksheet(*students, more=(), without=(), **how):
    columns = [name for name in MOODLE if name in {*USUAL, *more} and name not in without]
    rows = (
        MOODLE | {"Identifier": f"Participant {number}"} | cells
        for number, cells in enumerate(students, 10)
    )
    return written([columns, *([row[name] for name in columns] for row in rows)], **how)


def gradebook(*students, assignments=(("Lab 1 (501)", "100.00"),), **how):
    """A student is their ID, SIS ID and login, and then their grades."""
    headers, points = zip(*assignments, strict=True)
    who = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    rows = [
        [*who, *headers, "Current Score (2026)"],
        [*[""] * 5, *["Manual Posting"] * len(headers), ""],
        ["    Points Possible", *[""] * 4, *points, "(read only)"],
        *(["One, Some", *student[:3], "MF1 A", *student[3:], "50.00"] for student in students),
    ]
    return written(rows, **how)
