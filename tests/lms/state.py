"""What the platform holds. Tests set and read all of it directly."""

import itertools
from dataclasses import dataclass, field
from datetime import datetime

MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
LEARNER = f"{MEMBERSHIP}#Learner"
INSTRUCTOR = f"{MEMBERSHIP}#Instructor"
ASSISTANT = f"{MEMBERSHIP}/Instructor#TeachingAssistant"
ADMINISTRATOR = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Administrator"

_numbers = itertools.count(101)


def new_id():
    return str(next(_numbers))


@dataclass(eq=False)
class Person:
    """Somebody in one course. Give the same `sub` to put them in another."""

    course: "Course" = field(repr=False)
    given_name: str
    family_name: str
    email: str = ""
    lis_person_sourcedid: str = ""
    roles: list[str] = field(default_factory=lambda: [LEARNER])
    status: str = "Active"
    sub: str = field(default_factory=new_id)

    @property
    def name(self):
        return f"{self.given_name} {self.family_name}".strip()


@dataclass
class Grade:
    value: float | None
    comment: str
    timestamp: datetime


@dataclass(eq=False)
class LineItem:
    """A column of the gradebook. `details` holds its tag, resourceId and the like, as in JSON."""

    label: str
    maximum: float
    details: dict = field(default_factory=dict)
    grades: dict[str, Grade] = field(default_factory=dict)
    id: str = field(default_factory=new_id)


@dataclass
class Score:
    """A score as it was posted, with the status that the platform gave it."""

    line_item: LineItem
    body: dict
    status: int


@dataclass(eq=False)
class Activity:
    """A resource link. Without a `url` it opens the tool's own launch address."""

    course: "Course" = field(repr=False)
    title: str
    custom: dict = field(default_factory=dict)
    url: str = ""
    line_item: LineItem | None = None
    id: str = field(default_factory=new_id)

    @property
    def gradebook(self):
        """The grades that stand, by `sub`, out of the line item's maximum."""
        grades = self.line_item.grades
        return {sub: grade.value for sub, grade in grades.items() if grade.value is not None}


@dataclass(eq=False)
class Course:
    title: str
    label: str = ""
    id: str = field(default_factory=new_id)
    people: list[Person] = field(default_factory=list)
    activities: list[Activity] = field(default_factory=list)
    line_items: list[LineItem] = field(default_factory=list)

    def add_person(self, given_name, family_name, **fields):
        self.people.append(person := Person(self, given_name, family_name, **fields))
        return person

    def add_activity(self, title, *, maximum=100, **fields):
        """With `maximum=None` the activity has no line item."""
        self.activities.append(activity := Activity(self, title, **fields))
        if maximum is not None:
            activity.line_item = self.add_line_item(title, maximum, resourceLinkId=activity.id)
        return activity

    def add_line_item(self, label, maximum, /, **details):
        self.line_items.append(item := LineItem(label, maximum, details))
        return item

    def has_student(self, sub):
        """A suspended student can still be graded."""
        return any(
            person.sub == sub and LEARNER in person.roles and person.status != "Deleted"
            for person in self.people
        )
