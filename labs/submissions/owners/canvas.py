"""Whom a name in a Canvas download stands for.

`grupo_1_102_9002_lab.csv` is from user 102 of “grupo_1”, or from user 1 of “grupo”.
"""

import re

from hydraulics.general.text import fold
from labs.submissions.owners.directory import Directory
from labs.submissions.owners.file_names import CanvasReading, CanvasSender
from labs.submissions.owners.findings import NOBODY, Finding, Problem, Reason

# Canvas drops a name's spaces, so `mesab` is a group's, and `mesaana` may be Ana Mesa's.
_LIKE_A_GROUP = re.compile(r"grupo|group|equip[oe]|^(team|mesa|bancada)[a-z]?(?![a-z])|^g_?\d")


def find(directory: Directory, sender: CanvasSender) -> Finding:
    if not sender.readings:
        return Finding(Problem.CANVAS_ANONYMOUS)
    finding = _by_readings(directory, sender)
    by_ids = (directory.with_canvas_id(own.canvas_id) for own in reversed(sender.readings))
    rightmost = next(filter(None, by_ids), NOBODY)
    if finding.is_sure or not rightmost:
        return finding
    problem = Problem.UNCONFIRMED if finding.verdict == Problem.NOBODY else finding.verdict
    return Finding(problem, finding.students | rightmost, likeliest=rightmost)


def _by_readings(directory: Directory, sender: CanvasSender) -> Finding:
    # With no name to confirm it, an ID is read from the right.
    rightmost = [reading for reading in sender.readings if reading.is_regular][-1:]
    confirmed, partly, likely = NOBODY, [], NOBODY
    for reading in sender.readings:
        named = directory.called_in_canvas(reading.name) | directory.in_canvas_group(reading.name)
        by_id = directory.with_canvas_id(reading.canvas_id)
        is_enough = reading in rightmost and _is_of_a_group(reading)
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


def _is_of_a_group(reading: CanvasReading) -> bool:
    """A roster from Canvas's gradebook has every student's name, but none of its groups."""
    return bool(_LIKE_A_GROUP.search(fold(reading.name))) and not reading.may_be_chance


def _by_name_or_id(directory: Directory, reading: CanvasReading) -> Finding:
    people = directory.called_in_canvas(reading.name)
    named = people | directory.in_canvas_group(reading.name)
    by_id = directory.with_canvas_id(reading.canvas_id)
    if not named:
        return Finding(Reason.CANVAS_ID, by_id)
    if by_id or all(student.canvas_id for student in named):
        return Finding(Problem.CONTRADICTION, named | by_id)
    return Finding(Reason.NAME if people else Reason.GROUP, named)
