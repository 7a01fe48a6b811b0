import pytest

from labs.models import Membership, Submission
from tests import factories
from tests.labs.documents.word_files import zipped
from tests.labs.lms.files.shapes import of, worksheet
from tests.labs.submissions.reports import file

FILES = {
    "courses/{course}/roster/": b"email\nnew@uni.edu",
    "assignments/{assignment}/archive/": zipped({"ana.csv": factories.pipe_sheet()}),
    "assignments/{assignment}/export/": worksheet(of("ana")),
}


@pytest.fixture
def is_done(api, course, assignment, instructor, student):
    """Whether a request stored something, or gave a file."""

    def post(route, query, body):
        before = Membership.objects.count(), Submission.objects.count()
        address = "/api/v1/" + route.format(course=course.pk, assignment=assignment.pk) + query
        reply = api(instructor).post(address, {"file": file(FILES[route]), **body})
        assert reply.status_code < 300
        return reply.streaming or before != (Membership.objects.count(), Submission.objects.count())

    return post


@pytest.mark.parametrize("route", FILES)
def test_a_dry_run_is_asked_for_in_the_query_or_in_the_body(is_done, route):
    assert not is_done(route, "?dry_run=true", {})
    assert not is_done(route, "", {"dry_run": "true"})
    assert not is_done(route, "?dry_run=1", {"dry_run": "false"})
    assert not is_done(route, "?dry_run=false", {"dry_run": "true"})
    assert is_done(route, "?dry_run=false", {})


def test_a_sheets_dry_run_may_be_asked_for_in_the_body(api, assignment, student):
    body = {"file": file(factories.pipe_sheet()), "dry_run": "true"}
    reply = api(student).post(f"/api/v1/assignments/{assignment.pk}/submissions/", body)
    assert (reply.status_code, Submission.objects.count()) == (200, 0)
