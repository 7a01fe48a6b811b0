from html.parser import HTMLParser
from itertools import product

import pytest
from django.core.exceptions import ValidationError

from labs.lms.files import moodle
from labs.lms.files.filling import Filling
from labs.lms.files.table import Table
from tests import factories
from tests.labs.lms.files.shapes import DATE, of, read, worksheet

FEEDBACK = "Feedback comments"


def shown(markup):
    parts, parser = [], HTMLParser()
    parser.handle_data = parts.append
    parser.handle_starttag = lambda tag, _attributes: parts.append({"br": "\n"}[tag])
    parser.feed(markup)
    parser.close()
    return "".join(parts).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("header", "row", "grade"),
    [
        (
            'Identificador,"Nombre completo","Dirección de correo",Estado,Calificación,'
            '"Calificación máxima","La calificación puede ser cambiada",'
            '"Última modificación (entrega)","Última modificación (calificación)",Comentarios',
            'Participante10,"Ana Núñez",ANA@example.edu,"Sin entrega -  - ",{},"20,00",Sí,-,-,{}',
            '"18,50"',
        ),
        (
            "ID,氏名,メールアドレス,ステータス,評点,最大評点,評定は変更可能です。,提出,評定,コメント",
            '参加者7,花子,ana@example.edu,提出なし,{},10,Yes,"2026年 12月 21日(月曜日) 02:12",-,{}',
            "9.25",
        ),
    ],
)
def test_a_worksheet_comes_back_byte_for_byte_but_for_its_grade_and_feedback(
    assignment, give, header, row, grade
):
    give("ana", "Bien")
    file = f"\ufeff{header}\n{row}\n"
    filling = Filling(assignment, file.format("", "").encode())
    assert filling.content == file.format(grade, "Bien").encode()


@pytest.mark.parametrize("students", [1, 2])
@pytest.mark.parametrize("grade", ["", "100.00"])
def test_the_columns_are_found_among_any_of_the_optional_ones(students, grade):
    optional = (
        ("Username", "ID number", "Department"),
        ("Allow submissions from", "Due date", "Cut-off date"),
        *((name,) for name in ("Group", "Marker", "Marking workflow state", "Online text")),
        ("Outcomes",),
    )
    absent = ((), (FEEDBACK,), ("Last modified (submission)", "Online text"))
    rows = [of(f"s{n}", Grade=grade, **{"ID number": "2024"}) for n in range(students)]
    for without, *more in product(absent, *((names, ()) for names in optional)):
        table = Table.read(worksheet(*rows, more=sum(more, ()), without=without))
        assert moodle.is_worksheet(table)
        file = moodle.read(table)
        feedback = file.feedback_column and table.header[file.feedback_column]
        assert (file.column.header, file.maximum.value) == ("Grade", 100), table.headers
        assert feedback == (None if FEEDBACK in without else FEEDBACK), table.headers
        assert file.rows[0].identity.emails == ("s0@example.edu",)
        assert "1" not in file.rows[0].identity.student_ids, "a group is nobody's ID"


@pytest.mark.parametrize(
    "comment",
    [
        "f<f_teo revisa",
        "-2 por unidades\n=SUMA(A1)\n\n  Re<=2000 & h; +3",
        '@ana: "ojo" con \\"f\\"',
        "<script>alert(1)</script> &amp;",
    ],
)
def test_feedback_shows_as_it_was_written_and_is_no_formula(assignment, give, comment):
    give("ana", comment)
    (row,) = read(Filling(assignment, worksheet(of("ana"))).content)
    assert shown(row[FEEDBACK]) == comment
    assert not any(cell.startswith(tuple("=+-@'")) for cell in row[FEEDBACK].split(";"))
    assert "\\" not in row[FEEDBACK]


def test_whoever_is_left_alone_is_left_out(course, assignment, give):
    give("ana")
    give("beto", released=False)
    give("carla")
    give("dora", "f<f_teo\nBien")
    give("eva")
    factories.member(course, "fito")
    theirs = {"Grade": "70.00", FEEDBACK: "From Moodle", "Last modified (grade)": DATE}
    content = worksheet(
        of("ana", **theirs),
        of("beto", **theirs),
        of("carla", **{"Grade can be changed": "Não"}),
        of("dora", Grade="92.50", **{FEEDBACK: "f<f_teoBien"}),
        of("fito", **theirs),
        of("nadie"),
    )
    filling = Filling(assignment, content)
    assert [(line.outcome, line.old, line.new) for line in filling.lines] == [
        ("filled", "70.00", "92.50"),
        ("unreleased", "70.00", ""),
        ("locked", "", ""),
        ("unchanged", "92.50", ""),
        ("no_grade", "70.00", ""),
        ("unknown", "", ""),
    ]
    assert read(filling.content) == [read(content)[0] | {"Grade": "92.50"}]
    assert [student.user.username for student in filling.without_a_row] == ["eva"]
    assert "already marked in Moodle: 1." in filling.notes[0]

    beto = Filling(assignment, content, unreleased=True).filled[1]
    assert (beto.new, beto.caveat) == ("92.50", "Not released")


def test_moodles_own_feedback_survives_where_aforo_has_none(assignment, give):
    give("ana")
    (row,) = read(Filling(assignment, worksheet(of("ana", **{FEEDBACK: "a<b   Bien   "}))).content)
    assert shown(row[FEEDBACK]) == "a<b\nBien"


def test_an_anonymous_grade_never_goes(assignment, give):
    assignment.anonymous_marking = True
    assignment.save()
    give("ana", "Bien", released=False)
    give("beto", released=False)
    filling = Filling(assignment, worksheet(of("ana")), unreleased=True)
    assert [(line.outcome, line.new, line.feedback) for line in filling.lines] == [
        ("anonymous", "", "")
    ]
    assert (read(filling.content), filling.without_a_row) == ([], [])


@pytest.mark.parametrize(
    ("separator", "encoding", "named"),
    [(";", "cp1252", "“Semicolon” and the encoding WINDOWS-1252"), ("\t", "utf-16", "UTF-16LE")],
)
def test_a_worksheet_that_a_spreadsheet_saved_keeps_its_form(
    assignment, give, separator, encoding, named
):
    give("ana", "Δh está bien")
    how = {"separator": separator, "encoding": encoding}
    cells = {"Full name": "Ana Núñez", "Maximum grade": "20,00"}
    filling = Filling(assignment, worksheet(of("ana", **cells), **how))
    (row,) = read(filling.content, **how)
    assert (row["Full name"], row["Grade"]) == ("Ana Núñez", "18.50")
    assert shown(row[FEEDBACK]) == "Δh está bien"
    assert named in filling.notes[0]


@pytest.mark.parametrize("separator", ",;")
def test_a_spreadsheets_decimal_comma_is_not_written_for_moodle(assignment, give, separator):
    give("ana")
    content = worksheet(of("ana", **{"Maximum grade": "100,00"}), separator=separator)
    filling = Filling(assignment, content)
    assert read(filling.content, separator)[0]["Grade"] == "92.50"
    assert "decimal point" in filling.notes[-1]


@pytest.mark.parametrize(
    ("shape", "note"),
    [({"without": [FEEDBACK]}, "only grades"), ({"more": ["Marking workflow state"]}, "workflow")],
)
def test_staff_are_told_what_will_not_reach_students(assignment, give, shape, note):
    give("ana", "Bien")
    filling = Filling(assignment, worksheet(of("ana"), **shape))
    assert read(filling.content)[0]["Grade"] == "92.50"
    assert note in filling.notes[0]


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"more": ["Scale"], "without": ["Maximum grade"]}, "has a scale"),
        ({"without": ["Maximum grade"]}, "no maximum grade"),
        ({"without": ["Full name", "Email address"]}, "Reveal student identities"),
        ({"without": ["Full name", "Email address"], "more": ["Group", "Marker"]}, "Reveal"),
        ({"without": ["Email address"]}, "a name is not enough"),
    ],
)
def test_a_worksheet_that_cannot_be_filled_says_what_to_change(assignment, shape, message):
    with pytest.raises(ValidationError, match=message):
        Filling(assignment, worksheet(of("ana"), of("beto"), **shape))


@pytest.mark.parametrize("status", ["No submission -  - ", " - "])
def test_a_group_is_nobodys_id_and_an_id_with_spaces_hides_no_email(assignment, give, status):
    give("ana")
    give("beto", student_id="1")
    for student_id in ("", "12 345"):
        row = of("ana", Status=status, **{"ID number": student_id})
        (line,) = Filling(assignment, worksheet(row, more=["ID number", "Group", "Marker"])).filled
        assert line.student.user.username == "ana"
