"""A collected ZIP, in the pages and in the API. The names have the shapes of real downloads."""

import io
import json
import re
import unicodedata
import zipfile

import pytest

from labs.accounts.models import User
from labs.grades import reviewing
from labs.models import Submission, Upload
from labs.submissions import collecting
from tests import factories
from tests.labs.documents.word_files import zipped
from tests.labs.submissions import reports
from tests.labs.submissions.reports import file

# Username, given names, surnames, student ID, Canvas ID and lab group.
ROSTER = [
    ("rsoto1", "Raúl", "Soto Vega", "20310001", "501", "Grupo 1"),
    ("rsoto2", "Raúl", "Soto Vega", "20310002", "502", "Grupo 2"),
    ("rvega", "Raúl", "Vega Soto", "20310003", "503", "Grupo 2"),
    ("ndarcy", "Noé", "D'Arcy O’Neill", "20310004", "504", "Mesa B-2"),
    ("aluna", "Ana-Sofía", "de la Luna", "2031-0005", "", "Mesa B-2"),
    ("sluna", "Sofía", "de la Luna", "", "", "Agua & Aire"),
    ("imunoz", "Íñigo", "Muñoz Paz", "7", "1", "Grupo 1"),
]
RIGHT, WRONG = factories.pipe_sheet(), factories.pipe_sheet(f=0.05)
SOTOS = ["rsoto1", "rsoto2"]


@pytest.fixture(autouse=True)
def _roster(course):
    for username, given, surnames, student_id, canvas_id, group in ROSTER:
        User.objects.create_user(
            username, f"{username}@uni.edu", first_name=given, last_name=surnames
        )
        group = course.groups.get_or_create(name=group)[0]
        factories.member(course, username, student_id=student_id, canvas_id=canvas_id, group=group)


@pytest.fixture
def in_groups(assignment):
    assignment.in_groups = True
    assignment.save()


@pytest.fixture
def send(api, assignment, instructor):
    def post(members, **fields):
        content = members if isinstance(members, bytes) else zipped(members)
        route = f"/api/v1/assignments/{assignment.pk}/archive/"
        return api(instructor).post(route, {"file": file(content, "a.zip"), **fields})

    return post


@pytest.fixture
def matches(send):
    """For each file, its student's username, or else the list of those suggested."""

    def post(*names, **fields):
        reply = send({name: name.encode() for name in names}, dry_run=True, **fields)
        return [item["username"] or item["suggestions"] for item in reply.json()]

    return post


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


@pytest.fixture
def preview(staff, assignment):
    def post(members, **fields):
        fields["file"] = file(zipped(members), "a.zip")
        return staff.post(f"/assignments/{assignment.pk}/archive/", fields).url

    return post


def moodle(name, number=1, own="lab.csv"):
    return f"{name}_{number}_assignsubmission_file/{own}"


def worksheet(*rows, label="Participant ", separator=","):
    lines = [("Identifier", "Full name", "Email address", "Status", "Grade")]
    lines += [(f"{label}{n}", name, f"{user}@uni.edu", "Submitted", "") for n, name, user in rows]
    text = "\n".join(separator.join(f'"{cell}"' for cell in line) for line in lines)
    return file(text.encode("utf-8-sig"), "Grades.csv")


def handed_in():
    return sorted(Submission.objects.values_list("authors__username", "upload__name"))


@pytest.mark.parametrize(
    "layout",
    [
        "{}_9_assignsubmission_file/lab.csv",
        "{}_9_assignsubmission_file_/lab.csv",
        "{}_9_assignsubmission_file_lab_1_2024_final.csv",
        "Lab 1/{}_9_assignsubmission_file/tablas/lab.csv",
        "{}.csv",
        "Lab 1\\{}\\lab.csv",
    ],
)
def test_a_name_is_read_in_its_order_whatever_the_layout(matches, layout):
    expected = {
        "Raúl Vega Soto": "rvega",
        "Vega Soto Raúl": "rvega",
        "VEGA SOTO, RAUL": "rvega",
        "Noé DArcy ONeill": "ndarcy",
        "Noé DArcy O’Neill": "ndarcy",
        "Ana-Sofía de la Luna": "aluna",
        "Raúl Soto Vega": SOTOS,
        "Íñigo Paz Muñoz": ["imunoz"],
        "Íñigo Muñoz": ["imunoz"],
        "Noé DArcy ONe": ["ndarcy"],
        "Pedro Gómez": [],
    }
    assert {name: matches(layout.format(name))[0] for name in expected} == expected


def test_a_name_that_fits_one_student_in_each_order_goes_to_neither(matches, course):
    factories.member(course, "one", name="Martín Alonso")
    factories.member(course, "other", name="Alonso Martín")
    assert matches(moodle("Martín Alonso")) == [["one", "other"]]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Grupo 2-Raúl Soto Vega", "rsoto2"),
        ("Mesa B-2-Ana-Sofía de la Luna", "aluna"),
        ("Equipo azul-Raúl Vega Soto", "rvega"),
        ("Grupo 1-Raúl Vega Soto", ["rvega"]),
        ("Eva-Sofía de la Luna", ["sluna"]),
    ],
)
def test_an_older_moodle_writes_the_group_before_the_name(matches, name, expected):
    assert matches(moodle(name)) == [expected]


@pytest.mark.parametrize(
    ("name", "own", "expected"),
    [
        ("Raúl Soto Vega", "20310002.csv", "rsoto2"),
        ("Raúl Soto Vega", "informe20310001-v2.csv", "rsoto1"),
        ("Raúl Soto Vega", "rsoto2@uni.edu.csv", "rsoto2"),
        ("Raúl Soto Vega", "a.rsoto2@uni.edu.csv", SOTOS),
        ("Raúl Soto Vega", "20310001 y 20310002.csv", SOTOS),
        ("Raúl Soto Vega", "20310003.csv", [*SOTOS, "rvega"]),
        ("Raúl Vega Soto", "20310001.csv", ["rsoto1", "rvega"]),
        ("Raúl Vega Soto", "lab de Íñigo Muñoz Paz.csv", ["imunoz", "rvega"]),
        ("Raúl Vega Soto", "20310003 con 20310001.csv", "rvega"),
        ("Raúl Vega Soto", "lab 7.csv", "rvega"),
        ("Raúl Vega Soto", "Pedro Gómez_3_assignsubmission_file/lab.csv", "rvega"),
        ("Pedro Gómez", "20310003.csv", ["rvega"]),
        ("Pedro Gómez", "Raúl Vega Soto_3_assignsubmission_file_lab.csv", ["rvega"]),
    ],
)
def test_what_a_student_calls_a_file_only_settles_namesakes_or_raises_a_doubt(
    matches, name, own, expected
):
    assert matches(moodle(name, own=own)) == [expected]


def test_a_moodle_may_write_the_id_beside_the_name(matches):
    assert matches(moodle("20310002 (Raúl Soto Vega)")) == ["rsoto2"]
    assert matches(moodle("20310002 (Pedro Gómez)")) == [["rsoto2"]]


def test_an_id_settles_all_of_its_senders_files_and_not_the_namesakes(matches):
    names = [(1, "20310002.csv"), (1, "informe.pdf"), (2, "lab.csv")]
    found = matches(*(moodle("Raúl Soto Vega", *own) for own in names))
    assert found == ["rsoto2", "rsoto2", SOTOS]


def test_two_senders_who_fit_one_student_are_both_unsure(matches):
    assert matches(moodle("Raúl Vega Soto", 1), moodle("Raúl Vega Soto", 2)) == [["rvega"]] * 2
    claims = (moodle("Raúl Soto Vega", number, "20310001.csv") for number in (1, 2))
    assert matches(*claims) == [["rsoto1"]] * 2
    assert (
        matches("delalunasofia_801_9001_a.csv", "delalunasofia_802_9002_a.csv") == [["sluna"]] * 2
    )


NAMESAKES = [moodle("Raúl Soto Vega", 11), moodle("Raúl Soto Vega", 12)]
ROWS = [(11, "Raúl Soto Vega", "rsoto2"), (12, "Raúl Soto Vega", "rsoto1")]


@pytest.mark.parametrize(
    ("label", "separator"), [("Participant ", ","), ("Participante", ";"), ("Teilnehmer/in", "\t")]
)
def test_the_worksheet_tells_namesakes_apart_in_any_language(matches, label, separator):
    sheet = worksheet(*ROWS, label=label, separator=separator)
    assert matches(*NAMESAKES, worksheet=sheet) == ["rsoto2", "rsoto1"]


def test_a_worksheet_is_found_in_the_zip_unless_a_student_sent_it(send):
    def usernames(place):
        members = dict.fromkeys(NAMESAKES, RIGHT) | {place: worksheet(*ROWS).read()}
        return [item["username"] for item in send(members, dry_run=True).json()]

    assert usernames("Grades-Lab 1-52.csv") == ["rsoto2", "rsoto1", None]
    assert usernames(moodle("Raúl Vega Soto", 3, "Grades.csv")) == [None, None, "rvega"]


def test_a_row_whose_name_is_not_the_files_is_not_used(matches):
    sheet = worksheet(*ROWS, (13, "Íñigo Muñoz Paz", "imunoz"))
    found = matches(*NAMESAKES, moodle("Raúl Vega Soto", 13), worksheet=sheet)
    assert found == ["rsoto2", "rsoto1", "rvega"]


def test_another_assignments_worksheet_is_not_used_where_it_agrees_by_chance(send):
    sheet = worksheet(ROWS[0], (12, "Raúl Vega Soto", "rvega"))
    reply = send(dict.fromkeys(NAMESAKES, RIGHT), worksheet=sheet).json()
    assert "The worksheet was not used" in reply[0]["advice"]
    assert handed_in() == []


@pytest.mark.parametrize(
    ("name", "own", "email", "expected"),
    [
        ("Raúl Vega Soto", "lab.csv", "stranger", ["rvega"]),
        ("Raúl Vega Soto", "lab.csv", "imunoz", ["imunoz", "rvega"]),
        ("Raúl Soto Vega", "20310001.csv", "rsoto2", SOTOS),
        ("Raúl Ernesto Vega S.", "lab.csv", "RVega", "rvega"),
    ],
)
def test_the_worksheets_email_is_weighed_against_the_rest(matches, name, own, email, expected):
    assert matches(moodle(name, 5, own), worksheet=worksheet((5, name, email))) == [expected]


def test_the_worksheet_may_have_an_email_that_the_student_has_since_changed(matches):
    user = User.objects.get(username="rsoto2")
    user.email = "raul@example.com"
    user.save()
    assert matches(*NAMESAKES, worksheet=worksheet(*ROWS)) == ["rsoto2", "rsoto1"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (RIGHT, "This is not Moodle"),
        (b"%PDF-1.4", "This is not Moodle"),
        (b"username,name,email\nana1,Ana,a@uni.edu\nbeto2,Beto,b@uni.edu", "This is not Moodle"),
        (b"Identifier,Status,Grade\nParticipant 4,Submitted,\n", "has no emails"),
    ],
)
def test_what_is_no_worksheet_is_refused(send, staff, preview, content, said):
    members = {moodle("Raúl Vega Soto"): RIGHT}
    reply = send(members, worksheet=file(content))
    assert (reply.status_code, said in reply.text) == (400, True)
    assert (
        said in staff.post(preview(members), {"add_worksheet": 1, "worksheet": file(content)}).text
    )
    assert handed_in() == []


@pytest.mark.parametrize(
    ("names", "lms"),
    [
        ([moodle("Participant", 4, "20310003.csv")], "Moodle"),
        (["Participante_4_assignsubmission_file_lab.csv"], "Moodle"),
        ([moodle("Uczestnik", number) for number in (1, 2, 3)], "Moodle"),
        (["anon_k7Pq2_9001_lab.csv", "LATE_anon_00501_501_9_lab.csv"], "Canvas"),
    ],
)
def test_an_anonymous_zip_says_so_and_what_to_do(send, staff, preview, names, lms):
    members = dict.fromkeys(names, RIGHT)
    for item in send(members).json():
        assert "This ZIP is anonymous" in item["problem"]
        assert item["advice"].startswith(f"In the {lms} assignment")
    assert staff.get(preview(members)).text.count(f"In the {lms} assignment") == 1
    assert handed_in() == []


def test_an_anonymous_zip_is_matched_by_a_worksheet_that_has_all_its_numbers(matches):
    names = [moodle("Participant", number) for number in (11, 12, 13)]
    assert matches(*names[:2], worksheet=worksheet(*ROWS)) == ["rsoto2", "rsoto1"]
    assert matches(*names, worksheet=worksheet(*ROWS)) == [[], [], []]


def test_a_groups_file_goes_to_the_group_and_its_number_is_no_participants(send, in_groups):
    members = {
        moodle("Grupo 2", 11, "a.csv"): RIGHT,
        moodle("Mesa B-2", 12, "b.csv"): RIGHT,
        moodle("Agua amp; Aire", 13, "c.csv"): RIGHT,
        "Default group_assignsubmission_file/d.csv": RIGHT,
    }
    send(members, worksheet=worksheet(*ROWS))
    assert dict(handed_in()) == {
        "rsoto2": "a.csv",
        "rvega": "a.csv",
        "aluna": "b.csv",
        "ndarcy": "b.csv",
        "sluna": "c.csv",
    }


def test_a_groups_file_is_not_given_to_one_member_of_it(send):
    [item] = send({moodle("Grupo 2"): RIGHT}).json()
    assert "the assignment is individual" in item["problem"]
    assert (item["suggestions"], handed_in()) == (["rsoto2", "rvega"], [])


def test_each_members_copy_of_a_groups_file_is_one_file(send, in_groups):
    names = [moodle("Grupo 2-Raúl Soto Vega", 1), moodle("Grupo 2-Raúl Vega Soto", 2)]
    assert "is a copy of" in send(dict.fromkeys(names, RIGHT)).json()[1]["problem"]
    assert Submission.objects.count() == 1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sotovegaraúl_502_9001_lab.csv", "rsoto2"),
        ("sotovegaraúl_LATE_501_9001_lab_1-2.csv", "rsoto1"),
        ("muñozpazíñigo_1_9001_lab.csv", "imunoz"),
        ("delalunasofía_777_9001_lab.csv", "sluna"),
        ("grupo_2_502_9001_lab.csv", "rsoto2"),
        ("grupo_1_1_9001_lab.csv", "imunoz"),
        # Groups that the roster does not have.
        ("equipo_1_503_9001_lab.csv", "rvega"),
        ("equipo_1_LATE_503_9001_2024_lab.csv", "rvega"),
        ("mesa_a_503_9001_lab.csv", "rvega"),
        ("projectgroup3_503_9001_lab.csv", "rvega"),
        # A number that no name confirms.
        ("los_del_fondo_503_9001_lab.csv", ["rvega"]),
        ("informe_503_2026_final.csv", ["rvega"]),
        ("grupo_503_2026_final.csv", ["rvega"]),
        ("desconocidoana_503_9002_lab.csv", ["rvega"]),
        ("mesaana_503_9002_lab.csv", ["rvega"]),
        # The ID on the right comes first.
        ("mesa_1_2_503_9002_lab.csv", ["rvega", "imunoz"]),
        ("lab_2026_2_503_9003_lab.csv", ["rvega"]),
        ("equipo_1_999_9001_lab.csv", ["imunoz"]),
        ("equipo_501_999_9001_lab.csv", ["rsoto1"]),
        ("equipo_503_9001_2024_lab.csv", ["rvega"]),
        # Numbers that the student has put in the file's name.
        ("vegasotoraúl_503_9001_501_9002_lab.csv", "rvega"),
        ("vegasotoraúl_503_501_9002_lab.csv", "rvega"),
        ("equipo_503_9001_x_LATE_501_9002_lab.csv", "rvega"),
        ("vegasotoraúl_503_9001_Pedro Gómez_5_assignsubmission_file_lab.csv", "rvega"),
        ("gómezpedro_999_9001_501_9002_lab.csv", ["rsoto1"]),
        # A student's own ZIP, unpacked, and a folder of the instructor's.
        ("vegasotoraúl_late_503_7100900_lab/tablas/lab.csv", "rvega"),
        ("vegasotoraúl_503_7100900_lab/sotovegaraúl_501_9001_lab.csv", "rvega"),
        ("fluidos_2024_2025_lab/sotovegaraúl_501_9001_lab.csv", "rsoto1"),
        # The name and the ID are two people's.
        ("vegasotoraúl_501_9001_lab.csv", ["rsoto1", "rvega"]),
        ("vegasotoraúl_999_9001_lab.csv", ["rvega"]),
        ("grupo1_503_9001_lab.csv", ["rvega", "imunoz", "rsoto1"]),
        ("vegasotoraúl_503_9001_20310001.csv", ["rsoto1", "rvega"]),
    ],
)
def test_canvass_names_are_cut_where_the_roster_confirms(matches, name, expected):
    assert matches(name) == [expected]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("rvega.csv", "rvega"),
        ("rvega_lab1.csv", "rvega"),
        ("informe 2031-0005 final.csv", "aluna"),
        ("Raúl Soto Vega 20310002.csv", "rsoto2"),
        ("Grupo 2/Raúl Soto Vega.csv", "rsoto2"),
        ("rvega/lab_1_2024_final.csv", "rvega"),
        ("lab_1_2024_final.csv", ["imunoz"]),
        ("lab 1 rvega@uni.edu_final.csv", "rvega"),
        ("a.rvega@uni.edu.csv", ["rvega"]),
        ("a_rvega@uni.edu.csv", ["rvega"]),
        ("rvega@uni.edu.pe.csv", ["rvega"]),
        ("rvega@gmail.com.csv", ["rvega"]),
        ("a.rvega.csv", ["rvega"]),
        ("lab 7.csv", []),
        ("7.csv", []),
        ("Copia de Raúl Vega Soto.csv", ["rvega"]),
        ("Raúl Vega Soto 20310001.csv", ["rsoto1", "rvega"]),
        ("rvega/20310001.csv", ["rsoto1", "rvega"]),
    ],
)
def test_a_file_that_no_lms_named_needs_clues_that_agree(matches, name, expected):
    assert matches(name) == [expected]


def test_a_date_is_no_canvas_id(matches, course):
    factories.member(course, "eva", name="Eva Mora", canvas_id="2024")
    assert matches("informe_2024_10_05.csv") == [["eva"]]


def test_a_username_that_is_a_common_word_catches_no_file(matches, course):
    factories.member(course, "final", name="Eva Mora")
    factories.member(course, "ana", name="Ana Paz")
    assert matches("informe final.csv", "Ana Ruiz.csv") == [["final"], ["ana"]]


@pytest.mark.parametrize(
    ("form", "encoding"), [("NFC", "utf-8"), ("NFD", "utf-8"), ("NFC", "cp850")]
)
@pytest.mark.parametrize(
    "name", ["Íñigo Muñoz Paz/práctica.csv", "imunoz/Íñigo.csv", "imunoz/Ø.csv"]
)
def test_names_are_read_without_the_utf8_flag(send, name, form, encoding):
    written = unicodedata.normalize(form, name).encode(encoding)
    # zipfile sets the flag for any name that is not ASCII.
    placeholder = "x" * len(written)
    content = zipped({placeholder: RIGHT}).replace(placeholder.encode(), written)
    assert not zipfile.ZipFile(io.BytesIO(content)).infolist()[0].flag_bits & 0x800
    [item] = send(content, dry_run=True).json()
    assert (item["name"], item["username"]) == (name, "imunoz")


def test_online_text_is_said_not_to_be_graded(send):
    names = ["Raúl Vega Soto_3_assignsubmission_onlinetext/onlinetext.html", "paz_1_text.html"]
    problems = [item["problem"] for item in send(dict.fromkeys(names, b"<p>")).json()]
    assert (
        problems
        == ["Text or a link typed into Moodle or Canvas is not graded. Ask for a file."] * 2
    )


SEVERAL = {
    "rvega/borrador.csv": WRONG,
    "rvega/final.csv": RIGHT,
    "rvega/informe.docx": reports.docx(),
}


def test_of_several_sheets_the_api_takes_none_until_one_is_named(send):
    reply = send(SEVERAL | {"sluna.csv": RIGHT}).json()
    assert [item["has_rivals"] for item in reply] == [True, True, False, False]
    assert handed_in() == [("sluna", "sluna.csv")]
    send(SEVERAL, take=["rvega/final.csv"])
    sheet = Submission.objects.get(authors__username="rvega")
    assert (sheet.score, sheet.report_file.name) == (1, "informe.docx")


def test_of_several_sheets_the_page_takes_those_that_are_ticked(staff, preview):
    url = preview(SEVERAL)
    assert " checked" not in staff.get(url).text
    form = {"0": "rvega", "1": "rvega", "2": "rvega", "rival": [0, 1]}
    assert "3 files were left out" in staff.post(url, form, follow=True).text
    assert handed_in() == []
    staff.post(url, form | {"take": 1})
    assert handed_in() == [("rvega", "final.csv")]
    staff.post(url, form | {"take": [0, 1]})
    assert ("rvega", "borrador.csv") in handed_in()


def test_a_username_that_gives_a_student_a_second_sheet_is_asked_about(staff, preview):
    url = preview({"rvega.csv": WRONG, "otro.csv": RIGHT})
    assert "Hand in this file" in staff.post(url, {"0": "rvega", "1": "rvega"}).text
    assert "No student has the username “rvga”" in staff.post(url, {"1": "rvga"}).text
    assert handed_in() == []


def test_a_ticked_student_and_another_typed_are_refused_and_every_choice_stays(staff, preview):
    url = preview({"Íñigo Muñoz.csv": RIGHT, "otro.csv": RIGHT} | SEVERAL)
    form = {"0": ["imunoz", "ndarcy"], "1": "sluna", "take": 3, "rival": [2, 3]}
    page = staff.post(url, form).text
    assert "You ticked “imunoz” and typed “ndarcy”" in page
    assert re.findall(r'name="(0|1|take)" value="(\w+)"( checked)?', page) == [
        ("0", "imunoz", " checked"),
        ("0", "ndarcy", ""),
        ("take", "2", ""),
        ("take", "3", " checked"),
        ("1", "sluna", ""),
    ]
    assert handed_in() == []
    staff.post(url, form | {"0": ["imunoz", " IMunoz"]})
    assert [username for username, _name in handed_in()] == ["imunoz", "rvega", "sluna"]


def test_files_sent_again_are_said_to_add_nothing(staff, preview, send, instructor):
    members = {"rvega/a.csv": RIGHT, "rvega/informe.docx": reports.docx(), "sluna.csv": RIGHT}
    send(members)
    for sheet in Submission.objects.all():
        reviewing.review(instructor, sheet, 0.5, "")
    url = preview(members)
    before, after = staff.get(url).text, staff.post(url, follow=True).text
    assert "ready to hand in: 0 of 3" in before
    assert "only if you then accept it" not in before
    assert all("3 files are already handed in" in page for page in (before, after))
    assert "Nothing new was handed in" in after
    assert Submission.objects.count() == 2

    changed = members | {"sluna.csv": WRONG}
    reply = send(changed, dry_run=True).json()
    assert [item["already_handed_in"] for item in reply] == [True, True, False]
    assert [item["awaits_acceptance"] for item in reply] == [False, False, True]
    assert "1 sheet was handed in" in staff.post(preview(changed), follow=True).text


def test_a_zip_that_a_colleague_handed_in_adds_nothing(send, api, course, assignment):
    send({"rvega.csv": RIGHT})
    colleague = api(factories.member(course, "tomas", "instructor").user)
    again = {"file": file(zipped({"rvega.csv": RIGHT}), "a.zip")}
    [item] = colleague.post(f"/api/v1/assignments/{assignment.pk}/archive/", again).json()
    assert (item["already_handed_in"], Submission.objects.count()) == (True, 1)


def test_what_is_left_is_named_and_waits_in_the_same_preview(staff, preview):
    url = preview(SEVERAL | {"otro.csv": RIGHT, "<b>.csv": RIGHT, "ndarcy.csv": RIGHT})
    page = staff.get(url).text
    assert "ready to hand in: 1 of 6" in page
    assert "3 files wait until you tick which to hand in: Raúl Vega Soto (rvega)." in page
    page = staff.post(url, {"3": "sluna", "4": "", "5": ""}, follow=True).text
    left = "5 files were left out: Raúl Vega Soto (rvega); &lt;b&gt;.csv; ndarcy.csv."
    assert f'{left} <a href="{url}">' in page
    page = staff.get(url).text
    assert "1 file is already handed in" in page
    assert "You left this file out" in page
    staff.post(url, {"3": "sluna", "5": "", "take": 1})
    assert handed_in() == [("rvega", "final.csv"), ("sluna", "otro.csv")]


@pytest.mark.parametrize(
    "content",
    [reports.docx(), zipped({"mimetype": b"", "META-INF/manifest.xml": b"", "rvega.csv": RIGHT})],
    ids=["office", "opendocument"],
)
def test_a_document_is_not_unpacked_as_a_zip(send, content):
    reply = send(content)
    assert (reply.status_code, "one spreadsheet or document" in reply.text) == (400, True)


def test_the_page_says_why_and_preselects_no_suggestion(staff, preview):
    url = preview(
        {moodle("Íñigo Paz Muñoz", 1, "a.csv"): RIGHT, moodle("Raúl Vega Soto", 2): RIGHT}
    )
    page = staff.get(url).text
    assert "By the student&#x27;s name." in page
    assert re.findall(r'name="0" value="(\w*)"( checked)?', page) == [
        ("imunoz", ""),
        ("", " checked"),
        ("", ""),
    ]
    staff.post(url, {"0": ["", ""], "1": "rvega"})
    assert handed_in() == [("rvega", "lab.csv")]
    staff.post(url, {"0": ["imunoz", ""], "1": "rvega"})
    assert handed_in() == [("imunoz", "a.csv"), ("rvega", "lab.csv")]


def test_the_worksheet_is_sent_with_the_zip_or_added_in_the_preview(staff, preview):
    members = dict(zip(NAMESAKES, (RIGHT, WRONG), strict=True))
    assert staff.get(preview(members, worksheet=worksheet(*ROWS))).text.count("By the email") == 2
    url = preview(members)
    assert "To tell namesakes apart" in staff.get(url).text
    staff.post(url, {"add_worksheet": 1, "worksheet": worksheet(*ROWS)})
    assert handed_in() == []
    staff.post(url)
    scores = dict(Submission.objects.values_list("authors__username", "score"))
    assert scores == {"rsoto2": 1, "rsoto1": 0.25}


def test_the_api_gives_a_file_to_the_student_that_it_is_told(send):
    members = {NAMESAKES[0]: RIGHT, "rvega.csv": RIGHT, "sluna.csv": RIGHT}
    reply = send(members, students=json.dumps({NAMESAKES[0]: "rsoto2", "rvega.csv": ""}))
    assert [item["reason"] for item in reply.json()] == ["chosen", None, "id"]
    assert handed_in() == [("rsoto2", "lab.csv"), ("sluna", "sluna.csv")]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"students": '{"rvega.csv": "irene"}'}, "No student has the username “irene”"),
        ({"students": '{"b.csv": "rvega"}'}, "“b.csv” is not in the ZIP"),
        ({"students": '["rvega"]'}, "Give a JSON object"),
        ({"take": "b.csv"}, "“b.csv” is not in the ZIP"),
    ],
)
def test_the_api_refuses_a_choice_that_it_cannot_follow(send, fields, said):
    reply = send({"rvega.csv": RIGHT, "sluna.csv": RIGHT}, **fields)
    assert (reply.status_code, said in reply.text, handed_in()) == (400, True, [])


def test_an_anonymous_grade_is_not_shown_beside_files_that_await_a_choice(assignment):
    factories.graded(assignment, User.objects.get(username="rvega"))
    assignment.anonymous_marking = True
    assignment.save()
    items = collecting.match(Upload(assignment=assignment, content=zipped(SEVERAL)))
    assert [item.earlier.mark for item in items] == [None] * 3
