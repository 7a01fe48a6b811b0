"""The work that waits on an LMS, and the sweep that starts it."""

from datetime import timedelta

from celery import shared_task
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from labs.accounts.expiry import delete_if_any
from labs.grades.queue import Courier
from labs.lms.lti import joining
from labs.lms.lti.claims import Person
from labs.lms.lti.problems import LtiError
from labs.models import (
    Activity,
    FetchedRoster,
    Launch,
    LmsCourse,
    Participant,
    PendingCheck,
    Role,
    SigningKey,
)

# A message that no worker has acted on by then is taken for lost.
PATIENCE = timedelta(minutes=1)


@shared_task(name="labs.send_scores")
def send_scores(activity_id: int) -> None:
    """One turn, and then to the back of the queue."""
    from labs.lms.lti import passback

    if passback.advance(activity_id):
        _send_to_a_worker(activity_id)


@shared_task(name="labs.fetch_roster")
def fetch_roster(roster_id: int) -> None:
    from labs.lms.lti.services import Services

    awaited = _awaited_rosters().filter(pk=roster_id)
    if roster := awaited.select_related("lms_course__platform").first():
        try:
            with Services.of(roster.lms_course) as services:
                awaited.update(people=[person.model_dump() for person in services.people()])
        except LtiError as error:
            awaited.update(problem=error.stored)


@shared_task(name="labs.check_demotion")
def check_demotion(participant_id: int) -> None:
    """Of staff who have launched as a student. With no list to be had, the launch is believed."""
    from labs.lms.lti.services import Services

    found = Participant.objects.select_related("lms_course__platform", "identity")
    if (participant := found.filter(pk=participant_id).first()) is None:
        return
    subject = participant.identity.subject
    try:
        with Services.of(participant.lms_course) as services:
            roles = {person.subject: person.role for person in services.people()}
    except LtiError:
        roles = {subject: Role.STUDENT}
    if roles.get(subject) == Role.STUDENT:
        student = Person.from_stored({"subject": subject, "roles": ["Learner"]})
        joining.enrol(participant.lms_course, participant.identity, student)


def ask_for_roster(lms_course: LmsCourse) -> None:
    """In place of any earlier one. A worker that is still fetching that finds it gone."""
    FetchedRoster.objects.filter(lms_course=lms_course).delete()
    roster = FetchedRoster.objects.get_or_create(lms_course=lms_course)[0]
    Courier.deliver(fetch_roster, roster.pk)


def sweep() -> None:
    now = timezone.now()
    has_changes = Exists(PendingCheck.objects.filter(activity=OuterRef("pk")))
    due = Activity.objects.filter(
        has_changes, rests_until__lte=now, lms_course__platform__enabled=True
    )
    for pk in list(due.values_list("pk", flat=True)):
        _send_to_a_worker(pk)
    lost = _awaited_rosters().filter(asked_at__lt=now - PATIENCE)
    for pk in list(lost.values_list("pk", flat=True)):
        lost.filter(pk=pk).update(asked_at=now)
        Courier.deliver(fetch_roster, pk)
    _delete_expired()


def _awaited_rosters() -> QuerySet[FetchedRoster]:
    return FetchedRoster.objects.filter(people__isnull=True, problem__isnull=True)


def _send_to_a_worker(activity_id: int) -> None:
    Activity.objects.filter(pk=activity_id).update(rests_until=timezone.now() + PATIENCE)
    Courier.deliver(send_scores, activity_id)


def _delete_expired() -> None:
    now = timezone.now()
    delete_if_any(
        Launch.objects.filter(user=None, created_at__lt=now - Launch.TO_LOG_IN),
        Launch.objects.filter(created_at__lt=now - Launch.TO_CHOOSE),
        FetchedRoster.objects.filter(asked_at__lt=now - FetchedRoster.LASTS),
        SigningKey.objects.filter(retired_at__lt=now - SigningKey.OVERLAP),
    )
