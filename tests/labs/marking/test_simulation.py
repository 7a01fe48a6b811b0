"""Thousands of simulated sheets. With `-s` the tests print the figures of docs/marking.md."""

import random
from collections import Counter
from dataclasses import replace

from iapws import IAPWS95

from hydraulics.benches import BenchDefinition
from tests import samples
from tests.labs.marking.students import METHODS, SLIPS, Experiment, Student, is_past_tolerance

SHEETS = 1200


def classes(seed):
    draw = random.Random(seed)
    while True:
        if (run := Experiment(draw)).is_readable:
            yield draw, run, Student.drawn(draw)


def lost(run, claims):
    """The slip that is named, or None, for each step that earns nothing."""
    [row] = samples.rows(samples.grade(run.sheet(claims), BenchDefinition(**run.bench)))
    assert row.claims.keys() == claims.keys()
    return {key: claim.mistake for key, claim in row.claims.items() if not claim.earns}


def is_wrong(run, student, key, value):
    """Past the tolerance from what any honest student could have written."""
    if key == "f_theoretical" and 1900 < run.reynolds < 4200:
        return False
    methods = METHODS if key == "f_theoretical" else [student.method]
    honest = [
        replace(student, method=method, **habits).work(run, at=key)[key]
        for method in methods
        for habits in ({}, {"digits": 12}, {"digits": None, "carries": True})
    ]
    if key == "viscosity":
        honest.append(IAPWS95(T=273.15 + run.temperature, P=0.101325).nu)
    return all(is_past_tolerance(key, value, right) for right in honest)


def test_no_honest_sheet_loses_a_mark():
    for _, (_, run, student) in zip(range(SHEETS), classes(1), strict=False):
        assert lost(run, student.work(run)) == {}, (run.sheet(student.work(run)), student)


def test_a_planted_slip_costs_one_step_and_is_named():
    planted, named = Counter(), Counter()
    for draw, run, student in classes(2):
        slip = list(SLIPS)[planted.total() % len(SLIPS)]
        step = draw.choice(SLIPS[slip])
        claims = student.work(run, slip, step, keeps=draw.random() < 0.5)
        if step not in claims or not is_wrong(run, student, step, claims[step]):
            continue
        faults = lost(run, claims)
        assert list(faults) == [step], (slip, run.sheet(claims), student, run.bench)
        planted[slip] += 1
        named[slip] += faults[step] == slip
        if planted.total() == SHEETS:
            break
    print(f"\nRightly named: {named.total()} of {SHEETS}. Not named: {dict(planted - named)}")
    assert named.total() >= 0.98 * SHEETS


def test_a_random_wrong_number_is_seldom_given_a_name():
    names = []
    for draw, run, student in classes(3):
        step = draw.choice(list(student.work(run)))
        claims = student.work(run, at=step, wild=10 ** draw.uniform(-1, 1))
        if is_wrong(run, student, step, claims[step]):
            names.append(lost(run, claims).get(step))
        if len(names) == SHEETS:
            break
    guessed = sum(name is not None for name in names)
    print(f"\nNamed by chance: {guessed} of {SHEETS}")
    assert guessed < 0.05 * SHEETS
