import pytest

from labs.courses import roster
from labs.courses.roster import Choices, Field
from tests.labs.courses.roster.lists import enrol, students, table

PERSON = ("user__first_name", "user__last_name", "student_id", "user__email")


@pytest.mark.parametrize(
    "headers",
    {
        "en": "First name|Last name|ID number|Email address|Username|Groups",
        "en, before 4.0": "First name|Surname|ID number|Email address|Username|Groups",
        "es": "Nombre|Apellido(s)|Número de ID|Dirección de correo|Nombre de usuario|Grupos",
        "es_mx": "Nombre|Apellido(s)|Número de ID|Dirección Email|Nombre_de_usuario|Grupos",
        "pt": "Nome|Apelido|Número de identificação (ID)|E-mail|Nome de utilizador|Grupos",
        "pt_br": "Nome|Sobrenome|Número de identificação|Endereço de e-mail|Identificação de usuário|Grupos",
        "fr": "Prénom|Nom de famille|Numéro d’identification|Adresse de courriel|Nom d’utilisateur|Groupes",
    }.values(),
)
def test_moodles_headers_in_each_language(course, headers):
    enrol(course, table(headers.split("|"), ("Ana", "Paz", "007", "a@uni.edu", "apaz", "G1")))
    assert students(course, *PERSON, "user__username", "group__name") == [
        ("Ana", "Paz", "007", "a@uni.edu", "apaz", "G1")
    ]


@pytest.mark.parametrize(
    ("headers", "identifier", "no_group"),
    [
        ("Identifier|Full name|Email address|Group", "Participant 10", "Default group"),
        (
            "Identificador|Nombre completo|Dirección de correo|Grupo",
            "Participante10",
            "No perteneces a ningún grupo, por lo que no es posible realizar entregas.",
        ),
        (
            "Identifiant|Nom complet|Adresse de courriel|Groupe",
            "Participant10",
            "Groupe par défaut",
        ),
    ],
)
def test_a_grading_worksheet_is_a_roster_and_its_identifier_is_nobodys(
    course, headers, identifier, no_group
):
    enrol(course, table(headers.split("|"), (identifier, "Ana Paz", "a@uni.edu", no_group)))
    assert students(course, "user__username", "user__first_name", "student_id", "group") == [
        ("a@uni.edu", "Ana Paz", "", None)
    ]


def test_two_columns_of_surnames_are_joined(course):
    enrol(course, b"DNI;Apellido paterno;Apellido materno;Nombres\n07;Paz;Soto;Ana")
    assert students(course, "user__last_name") == ["Paz Soto"]


@pytest.mark.parametrize("top", ["", "Vorname;Nachname;Kennung\n", "Kurs 7\n\nEins;Zwei;Drei\n"])
def test_with_no_header_recognised_the_columns_are_asked_for_and_named_by_hand(course, top):
    content = f"{top}Ana;Paz, Soto;0071\nBeto;Ríos;0072".encode()
    asking = roster.plan(course, content)
    assert "Say which it is" in asking.errors[0]
    assert asking.table.columns[2].examples == ["0071", "0072"]
    columns = {"A": Field.FIRST_NAME, "B": Field.LAST_NAME, "C": Field.STUDENT_ID}
    enrol(course, content, columns=columns)
    assert students(course, *PERSON) == [
        ("Ana", "Paz, Soto", "0071", ""),
        ("Beto", "Ríos", "0072", ""),
    ]


@pytest.mark.parametrize("top", ["", "Wer,E-Mail-Adresse,Rolle\n"])
def test_a_column_of_addresses_is_the_email_whatever_its_header(course, top):
    enrol(course, f"{top}Ana,a@uni.edu,Estudiante\nBeto,b@uni.edu,Estudiante".encode())
    assert students(course, "user__email") == ["a@uni.edu", "b@uni.edu"]


def test_the_header_row_can_be_corrected(course):
    enrol(course, b"apaz\nbrios", header_row=0, columns={"A": Field.USERNAME})
    assert students(course, "user__username") == ["apaz", "brios"]


def test_a_column_named_by_hand_takes_the_place_of_the_recognised_one(course):
    content = b"Email,Campus address,DNI\nana@home.example,ana@uni.edu,44"
    plan = enrol(course, content, columns={"B": Field.EMAIL, "C": Field.UNUSED})
    assert students(course, "user__email", "student_id") == [("ana@uni.edu", "")]
    assert [note.where for note in plan.notes] == ["A1", "C1"]


def test_two_columns_cannot_be_named_alike(course):
    choices = Choices(columns={"A": Field.EMAIL, "B": Field.EMAIL})
    assert roster.plan(course, b"a,b\nx@uni.edu,y@uni.edu", choices).errors == [
        "Only one of the columns A, B can be “Email”."
    ]


@pytest.mark.parametrize("content", [b",,,\n,,", b"%PDF-1.4", b"email\n" + b"a@uni.edu\n" * 5001])
def test_a_file_that_is_no_list_or_too_long_is_refused_whole(course, content):
    plan = roster.plan(course, content)
    assert (len(plan.errors), plan.table) == (1, None)
