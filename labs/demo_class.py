"""A generated class for the demo: students who run the virtual bench, and sometimes slip."""

from collections.abc import Iterator
from datetime import timedelta
from random import Random

from django.contrib.auth.hashers import make_password
from django.utils import timezone

from hydraulics import models
from labs import courses, grading, reviewing
from labs.accounts.models import User
from labs.forms.assignments import usual_rubric
from labs.handing_in import hand_in
from labs.marking.marker import mark
from labs.models import Assignment, Course, Membership, Submission
from labs.references import without_database
from labs.sheets.parsing import parse
from labs.transcribing import texts_for
from labs.virtual.controls import Bench
from labs.virtual.rig import Rig
from labs.virtual.state import State
from labs.worksheet import Worksheet

_FIRST_NAMES = "Lucía Mateo Camila Diego Valeria Joaquín Ximena Renato Ángela Bruno Rocío Iván"
_LAST_NAMES = "Quispe Flores Núñez Rojas Huamán Díaz Vásquez Mendoza Chávez Torres Castillo"
_STUDENTS = 24
_SLIPS = (("f_experimental", 1 / 4), ("k_experimental", 1 / 19.62), ("k_experimental", 100.0))
_CONCLUSIONS = (
    "El factor de fricción quedó cerca del teórico en ambas tuberías.",
    "Las válvulas se alejan más de la tabla que los codos.",
    'En la tubería de 1½" la diferencia de alturas es pequeña, y un milímetro pesa mucho.',
    "En la ampliación la presión sube, porque la velocidad baja.",
)


def add(instructor: User, bench: models.Bench) -> None:
    course = courses.create(instructor, Course(name="Hidráulica", term="Clase generada"))
    draw, now = Random(7), timezone.now()
    assignment = Assignment(
        course=course,
        slug="generated",
        title="Informe 1",
        instructions="Los estudiantes y sus hojas son generados. Las notas son del corrector real.",
        bench=bench,
        published=True,
        due_at=(now - timedelta(days=2)).replace(minute=0, second=0, microsecond=0),
        rubric_fields=usual_rubric().model_dump(mode="json"),
    )
    courses.save_assignment(instructor, assignment)
    for number, member in enumerate(_students(course)):
        if number % 8 == 7:
            continue
        # The last but one copies the first, for the class view to find.
        texts = texts_for(assignment, _measured(assignment, 0 if number == 22 else number))
        sheet = hand_in(
            assignment,
            member,
            cells=Worksheet(assignment, _calculated(assignment, texts, draw)).cells(),
            written={"conclusions": " ".join(draw.sample(_CONCLUSIONS, 2))},
            received_at=now - timedelta(hours=draw.uniform(30, 140)),
        )
        grading.grade(sheet.pk)
        _review(instructor, sheet, number, draw)


def _students(course: Course) -> Iterator[Membership]:
    firsts, lasts = _FIRST_NAMES.split(), _LAST_NAMES.split()
    for number in range(_STUDENTS):
        names = {
            "first_name": firsts[number % len(firsts)],
            "last_name": lasts[number % len(lasts)],
        }
        user = User.objects.create(
            username=f"generated-{course.pk}-{number + 1}",
            email=f"generated-{course.pk}-{number + 1}@demo.invalid",
            password=make_password(None),
            **names,
        )
        member = Membership(course=course, user=user, student_id=f"000{2600 + number}")
        courses.save_member(member, f"Grupo {number // 4 + 1}")
        yield member


def _measured(assignment: Assignment, seed: int) -> State:
    state = State(filled=True, primed=True, running=True)
    bench = Bench(Rig(assignment.bench.definition, str(seed)), state)
    for label, path in bench.rig.paths.items():
        state.open_paths = [label]
        for section in path.sections:
            state.section = section.key
            bench.read(*(round(height, 3) for height in bench.menisci or ()))
        for control in ["v11", "wait", "watch", "wait", "watch", "v11"] * 3:
            bench.press(control)
    return state


def _calculated(assignment: Assignment, texts: dict[str, str], draw: Random) -> dict[str, str]:
    worksheet, bench = Worksheet(assignment, texts), assignment.bench.definition
    report = mark(parse(worksheet.cells(), bench), without_database(bench), assignment.rubric)
    slipped, factor = draw.choice(_SLIPS) if draw.random() < 0.45 else ("", 1.0)
    for form, table in zip(worksheet.tables, report.tables, strict=True):
        for fields, row in zip(form.rows, table.rows, strict=True):
            for field in (own for own in fields.fields if own.heading.quantity.key in row.claims):
                key = field.heading.quantity.key
                follows = (slipped, key) == ("k_experimental", "le_d_experimental")
                value = row.computed[key] * (factor if key == slipped or follows else 1)
                value *= 1.2 if draw.random() < 0.015 else 1
                texts[field.name] = f"{field.heading.unit.from_si(value):.3e}"
    return texts


def _review(instructor: User, sheet: Submission, number: int, draw: Random) -> None:
    if number < 8:
        comment = "Buen trabajo. Falta comparar con la incertidumbre."
        reviewing.review(instructor, sheet, draw.choice((0.5, 0.75, 0.75, 1)), comment)
        sheet.assignment.course.stock_comments.get_or_create(text=comment)
    if number < 3:
        reviewing.release(instructor, sheet)
