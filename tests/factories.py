from hydraulics.models import Bench
from labs import grading
from labs.accounts.models import User
from labs.handing_in import hand_in
from labs.models import Assignment, Course, Role, Upload
from tests import samples

PASSWORD = "a long password"


def course(name="Hidráulica", **fields):
    return Course.objects.create(name=name, **fields)


def member(course, username, role=Role.STUDENT, **fields):
    user = User.objects.filter(username=username).first() or User.objects.create_user(
        username, f"{username}@example.edu", PASSWORD, is_instructor=role == Role.INSTRUCTOR
    )
    return course.memberships.create(user=user, role=role, **fields)


def assignment(course, slug="lab-1", bench="upao", **fields):
    defaults = {"published": True, "solutions_shown": Assignment.Shown.AT_ONCE, "title": slug}
    bench = Bench.objects.get(key=bench)
    return course.assignments.create(slug=slug, bench=bench, **defaults | fields)


def queued(assignment, user, sheet="upao-friction.csv", **written):
    """Inside a test's transaction nothing commits, so no task is sent."""
    content = sheet if isinstance(sheet, bytes) else samples.content(sheet)
    upload = Upload(assignment=assignment, uploaded_by=user, name="sheet.csv", content=content)
    student = assignment.course.memberships.get(user=user)
    return hand_in(assignment, student, upload=upload, written=written)


def graded(assignment, user, sheet="upao-friction.csv", **written):
    submission = queued(assignment, user, sheet, **written)
    grading.grade(submission.pk)
    submission.refresh_from_db()
    return submission
