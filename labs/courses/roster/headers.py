"""What a header means. Moodle's are in the user's language, and Canvas's always in English."""

from collections.abc import Mapping

from hydraulics.general.text import words
from labs.courses.roster.choices import Field

_SPELLINGS = {
    Field.EMAIL: "email, e-mail, email address, e-mail address, mail, correo, correo electrónico, "
    "dirección de correo, dirección de correo electrónico, dirección email, correo institucional, "
    "endereço de email, endereço de e-mail, courriel, adresse de courriel, adresse courriel, "
    "adresse e-mail",
    Field.STUDENT_ID: "student ID, ID number, idnumber, SIS User ID, SIS ID, Student SIS ID, "
    "student number, código, código de alumno, código de estudiante, código del estudiante, "
    "código alumno, número de ID, número ID, matrícula, carné, DNI, cédula, "
    "número de identificação, número de identificação (ID), RA, numéro étudiant, "
    "numéro d'étudiant, numéro d'identification",
    Field.USERNAME: "username, user, login, login ID, SIS Login ID, usuario, nombre de usuario, "
    "identificação de usuário, nome de usuário, nome de utilizador, identifiant, nom d'utilisateur",
    Field.CANVAS_ID: "Canvas ID, Canvas user ID, ID de Canvas, ID do Canvas, ID Canvas",
    Field.NAME: "name, full name, student, student name, estudiante, alumno, nombre completo, "
    "nombres y apellidos, nombre y apellidos, apellidos y nombres, apellidos y nombre, "
    "nome completo, aluno, estudante, étudiant, nom complet, nom et prénom, nom prénom",
    Field.FIRST_NAME: "first name, FirstName, given name, nombre, nombres, nombre(s), nome, prénom",
    Field.LAST_NAME: "last name, LastName, surname, family name, apellido, apellidos, apellido(s), "
    "apellido paterno, primer apellido, sobrenome, apelido, nom, nom de famille",
    Field.SECOND_LAST_NAME: "apellido materno, segundo apellido",
    Field.SECTION: "section, sections, section name, sección, secciones, seção, secção, turma, NRC",
    Field.GROUP: "group, group name, lab group, team, grupo, equipo, equipe, groupe, groupe de TP",
    Field.GROUPS: "groups, grupos, groupes",
}
_MEANINGS = {words(own): key for key, every in _SPELLINGS.items() for own in every.split(", ")}
_BARE_ID = words("ID")
# A header that only Canvas writes, and what others mean beside it: in its gradebook, its list of
# groups and its class roster report.
_GRADEBOOK = {_BARE_ID: Field.CANVAS_ID}
_CANVAS = {
    words("SIS User ID"): _GRADEBOOK,
    words("SIS Login ID"): _GRADEBOOK,
    words("canvas_user_id"): {words("user_id"): Field.STUDENT_ID},
    words("Student SIS ID"): {words("Student ID"): Field.CANVAS_ID},
}
# Moodle's words for an email and for groups, which other lists seldom have.
_MOODLE = {
    words(header)
    for header in (
        *("email address", "dirección de correo", "dirección email", "endereço de email"),
        *("endereço de e-mail", "adresse de courriel", "groups", "grupos", "groupes"),
    )
}


def is_like_moodles(header: str) -> bool:
    return words(header) in _MOODLE


def only_canvas_writes(header: str) -> bool:
    return words(header) in _CANVAS


def meanings(headers: Mapping[int, str], *, from_canvas: bool = False) -> dict[int, Field]:
    """Those of the columns that are recognised. A bare `ID` gives way to a plainer header."""
    known = _MEANINGS | (_GRADEBOOK if from_canvas else {})
    for header in headers.values():
        known |= _CANVAS.get(words(header), {})
    found = {
        column: known[words(header)] for column, header in headers.items() if words(header) in known
    }
    if not from_canvas and Field.STUDENT_ID not in found.values():
        found |= {
            column: Field.STUDENT_ID
            for column, header in headers.items()
            if words(header) == _BARE_ID
        }
    return found
