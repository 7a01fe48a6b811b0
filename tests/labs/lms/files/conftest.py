import pytest

from labs.grades import reviewing
from tests import factories


@pytest.fixture
def give(course, assignment, instructor):
    """Enrols a student whose grade is 18.5 of 20."""

    def give(username, comment="", *, released=True, **membership):
        user = factories.member(course, username, **membership).user
        sheet = factories.graded(assignment, user, factories.pipe_sheet())
        reviewing.review(instructor, sheet, 0.625, comment)
        reviewing.release(instructor, sheet, released=released)
        return sheet

    return give
