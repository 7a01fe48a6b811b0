"""What an LMS says of a launch or of a person, checked and in Aforo's terms."""

from collections.abc import Collection
from typing import Annotated, Any, Self

from pydantic import AliasPath, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from labs.lms.lti.problems import LtiError
from labs.models import Role
from labs.models.platforms import LONGEST_ADDRESS, LONGEST_ID
from labs.sheets.grids.grid import storable

_CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_MEMBERS = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
_PICKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_IN_THE_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"

ASSIGNMENT_PARAMETER = "aforo_assignment"
CANVAS_ID_PARAMETER = "canvas_user_id"


def _text(value: object) -> str:
    """An LMS may give null for no text, and a number for an ID."""
    return storable(str(value)).strip() if isinstance(value, str | int) else ""


def _unescaped(value: object) -> str:
    """Moodle's list of members has its names ready for a page."""
    return _text(value).replace("&amp;", "&")


def _substituted(value: object) -> str:
    """A variable that the LMS does not know, such as `$Canvas.user.id`, comes as it was asked."""
    return "" if _text(value).startswith("$") else _text(value)


Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[str, BeforeValidator(lambda value: _unescaped(value)[:150])]
Key = Annotated[str, BeforeValidator(_text), Field(max_length=LONGEST_ID)]
Parameter = Annotated[str, BeforeValidator(lambda value: _substituted(value)[:LONGEST_ID])]
Address = Annotated[str, BeforeValidator(_text), Field(max_length=LONGEST_ADDRESS)]


def at(first: str, *path: str | int, default: Any = "") -> Any:
    return Field(default, validation_alias=AliasPath(first, *path))


class Claims(BaseModel):
    model_config = ConfigDict(frozen=True)

    @classmethod
    def from_stored(cls, fields: dict[str, Any]) -> Self:
        """From what `model_dump` gave."""
        return cls.model_validate(fields, by_alias=False, by_name=True)

    @classmethod
    def read(cls, given: object, code: str = "malformed") -> Self:
        """From the LMS's own JSON."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            first = error.errors()[0]
            raise LtiError(code, f"{'/'.join(map(str, first['loc']))}: {first['msg']}") from None


class Person(Claims):
    """As the list of a course's members has them."""

    subject: Key = Field(min_length=1, validation_alias="user_id")
    given_name: Name = ""
    family_name: Name = ""
    name: Name = ""
    email: Parameter = ""
    student_id: Parameter = at("lis_person_sourcedid")
    canvas_id: Parameter = at("message", 0, f"{_CLAIM}custom", CANVAS_ID_PARAMETER)
    roles: list[Key] = []
    status: Name = "Active"

    @property
    def first_name(self) -> str:
        return self.given_name if self.given_name or self.family_name else self.name

    @property
    def listed_name(self) -> str:
        return ", ".join(filter(None, (self.family_name, self.first_name))) or self.subject

    @property
    def role(self) -> Role | None:
        return role_in_the_course(self.roles) if self.status in ("Active", "") else None

    @property
    def is_test_student(self) -> bool:
        return any(role.endswith("#TestUser") for role in self.roles)


class Message(Person):
    """A launch's token: who comes, from where, and for what."""

    subject: Key = Field(min_length=1, validation_alias="sub")
    student_id: Parameter = at(f"{_CLAIM}lis", "person_sourcedid")
    canvas_id: Parameter = at(f"{_CLAIM}custom", CANVAS_ID_PARAMETER)
    roles: list[Key] = at(f"{_CLAIM}roles", default=[])

    kind: Key = at(f"{_CLAIM}message_type")
    deployment: Key = at(f"{_CLAIM}deployment_id")
    product: Name = at(f"{_CLAIM}tool_platform", "product_family_code")
    locale: Name = at(f"{_CLAIM}launch_presentation", "locale")
    way_back: Text = at(f"{_CLAIM}launch_presentation", "return_url")
    context_id: Key = at(f"{_CLAIM}context", "id")
    context_title: Name = at(f"{_CLAIM}context", "title")
    link_id: Key = at(f"{_CLAIM}resource_link", "id")
    link_title: Name = at(f"{_CLAIM}resource_link", "title")
    slug: Parameter = at(f"{_CLAIM}custom", ASSIGNMENT_PARAMETER)
    members_url: Address = at(_MEMBERS, "context_memberships_url")
    line_items_url: Address = at(_GRADES, "lineitems")
    line_item_url: Address = at(_GRADES, "lineitem")
    grade_scopes: list[Key] = at(_GRADES, "scope", default=[])
    return_url: Text = at(_PICKING, "deep_link_return_url")
    return_data: Text = at(_PICKING, "data")

    @property
    def is_deep_linking(self) -> bool:
        return self.kind == "LtiDeepLinkingRequest"


class LineItem(Claims):
    """A column of the gradebook."""

    url: Address = Field(min_length=1, validation_alias="id")
    link_id: Key = at("resourceLinkId")
    slug: Parameter = at("resourceId")


def role_in_the_course(roles: Collection[str]) -> Role | None:
    """Canvas also lists a person's roles in the institution, so a teacher's may be a student's."""
    names = {role.removeprefix(_IN_THE_COURSE).lstrip("#/") for role in roles}
    if names & {"Instructor#TeachingAssistant", "Instructor#Grader", "TeachingAssistant"}:
        return Role.ASSISTANT
    if "Instructor" in names:
        return Role.INSTRUCTOR
    return Role.STUDENT if "Learner" in names else None
