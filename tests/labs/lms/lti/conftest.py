import pytest

from tests.labs.lms.lti.visitors import platform_for
from tests.lms import INSTRUCTOR, Lms, keys_served_at


@pytest.fixture
def lms(db):
    with Lms(page_size=2, tool_keys=keys_served_at("/lti/jwks/")) as started:
        started.register("http://testserver")
        yield started


@pytest.fixture
def platform(lms):
    return platform_for(lms)


@pytest.fixture
def aula(lms):
    """The course in the LMS."""
    return lms.add_course("Hidráulica 2027-1")


@pytest.fixture
def teacher(aula):
    return aula.add_person("Irene", "Sol", email="irene@example.edu", roles=[INSTRUCTOR])


@pytest.fixture
def connected(platform, aula, teacher, course, instructor):
    """The two courses are one, and so are their instructors."""
    platform.identities.create(subject=teacher.sub, user=instructor)
    return platform.courses.create(context_id=aula.id, course=course)


@pytest.fixture
def activity(connected, aula, assignment):
    """Out of 100, where the assignment is out of 20."""
    return aula.add_activity("Práctica 1", custom={"aforo_assignment": assignment.slug})


@pytest.fixture
def ana(aula):
    return aula.add_person("Ana", "Paz", email="ana@example.edu")
