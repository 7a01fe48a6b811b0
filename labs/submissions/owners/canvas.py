"""Whom a name in a Canvas download stands for.

`grupo_1_102_9002_lab.csv` is from user 102 of “grupo_1”, or from user 1 of “grupo”.
"""

import re

from labs.submissions.owners.directory import Directory
from labs.submissions.owners.file_names import CanvasReading, CanvasSender
from labs.submissions.owners.findings import NOBODY, Finding, Problem, Reason

# `lab_1_2024_final.xlsx` has the shape of Canvas's names, and is not from user 1.
_MAY_BE_CHANCE = re.compile(r"\d\d?|20\d\d")


def find(directory: Directory, sender: CanvasSender) -> Finding:
    if not sender.readings:
        return Finding(Problem.CANVAS_ANONYMOUS)
    # With no name to confirm it, an ID is read from the right.
    rightmost = [reading for reading in sender.readings if reading.is_regular][-1:]
    confirmed, partly, likely = NOBODY, [], NOBODY
    for reading in sender.readings:
        named = directory.called_in_canvas(reading.name) | directory.in_canvas_group(reading.name)
        by_id = directory.with_canvas_id(reading.canvas_id)
        is_enough = reading in rightmost and not _MAY_BE_CHANCE.fullmatch(reading.canvas_id)
        confirmed |= named & by_id
        if named or (by_id and is_enough):
            partly.append(_by_name_or_id(directory, reading))
        if reading.is_regular:
            likely |= named | by_id
    if confirmed:
        return Finding(Reason.CANVAS_ID, confirmed)
    if len(partly) == 1:
        return partly[0]
    if partly:
        return Finding(Problem.SEVERAL, likely)
    return Finding(Problem.NOBODY, likely or directory.resembling(sender.readings[0].name))


def _by_name_or_id(directory: Directory, reading: CanvasReading) -> Finding:
    people = directory.called_in_canvas(reading.name)
    named = people | directory.in_canvas_group(reading.name)
    by_id = directory.with_canvas_id(reading.canvas_id)
    if not named:
        return Finding(Reason.CANVAS_ID, by_id)
    if by_id or all(student.canvas_id for student in named):
        return Finding(Problem.CONTRADICTION, named | by_id)
    return Finding(Reason.NAME if people else Reason.GROUP, named)
