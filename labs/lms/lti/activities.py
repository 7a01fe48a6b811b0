"""Ties an LMS's links to assignments. A column of its gradebook belongs to one of them."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from labs.lms.lti.claims import LineItem, Message
from labs.models import Activity, Assignment, LmsCourse, PendingCheck, SentScore


def activity_opened(lms_course: LmsCourse, message: Message) -> Activity | None:
    """None for a link that leads to no assignment yet."""
    known = lms_course.activities.filter(link_id=message.link_id).first()
    if known and message.slug in ("", known.slug_asked):
        return attach(lms_course, message, known.assignment)
    asked = lms_course.course.assignments.filter(slug=message.slug).first()
    return attach(lms_course, message, asked) if asked else None


@transaction.atomic
def attach(lms_course: LmsCourse, message: Message, assignment: Assignment) -> Activity:
    """If the link led to another assignment before, that one's grades are replaced in the LMS."""
    activities = lms_course.activities
    unopened = activities.filter(link_id="", line_item_url="", assignment=assignment)
    activity = (
        activities.filter(link_id=message.link_id).first()
        or activities.exclude(line_item_url="").filter(line_item_url=message.line_item_url).first()
        or unopened.first()
        or activities.get_or_create(link_id=message.link_id, assignment=assignment)[0]
    )
    given = {
        "assignment_id": assignment.pk,
        "link_id": message.link_id,
        "title": message.link_title,
        "slug_asked": message.slug,
        "line_item_url": message.line_item_url or activity.line_item_url,
    }
    if any(new != getattr(activity, name) for name, new in given.items()):
        if given["line_item_url"] != activity.line_item_url:
            activity.scores.all().delete()
        # Picking again for the same link left this behind.
        unopened.exclude(pk=activity.pk).delete()
        activities.filter(pk=activity.pk).update(**given)
        check_now(activities.filter(pk=activity.pk))
        activity.refresh_from_db()
    return activity


def expect(lms_course: LmsCourse, assignment: Assignment) -> None:
    """So that grades reach a link that is picked, and that nobody opens."""
    if not lms_course.activities.filter(assignment=assignment).exists():
        picked = lms_course.activities.get_or_create(
            assignment=assignment, link_id="", slug_asked=assignment.slug
        )[0]
        picked.pending_checks.create()


@transaction.atomic
def take_column(activity: Activity, items: Iterable[LineItem]) -> bool:
    """Finds the line item of one that no launch has named it for. Returns whether there is one.

    If it is that of a link which led to another assignment, that link takes this one's place.
    """
    lms_course, slug = activity.lms_course, activity.assignment.slug
    holders = {own.line_item_url: own for own in lms_course.activities.all()}
    if activity.link_id:
        urls = [item.url for item in items if item.link_id == activity.link_id]
    else:
        urls = [item.url for item in items if item.slug == slug]
    if free := next((url for url in urls if url not in holders), None):
        activity.line_item_url = free
        activity.save(update_fields=["line_item_url"])
        return True
    # Canvas may keep a line item's first resource ID when its link is picked again.
    picked_again = [holders[url].pk for url in urls if holders[url].slug_asked != slug]
    if activity.link_id or lms_course.platform.is_canvas or not picked_again:
        return False
    Activity.objects.filter(pk=activity.pk).delete()
    links = Activity.objects.filter(pk=picked_again[0])
    links.update(assignment=activity.assignment, slug_asked=slug)
    check_now(links)
    return True


def send_again(activities: QuerySet[Activity], *, every_grade: bool) -> None:
    """Those that were refused, or all, as for a column that was emptied in the LMS."""
    sent = SentScore.objects.filter(activity__in=activities)
    again = (
        sent.exclude(points=None, arrived=True)
        if every_grade
        else sent.filter(refusal__isnull=False)
    )
    again.update(arrived=False, refusal=None)
    check_now(activities)


def check_now(activities: QuerySet[Activity]) -> None:
    """Without waiting out the pause after a failure."""
    activities.filter(failures__gt=0).update(failures=0, rests_until=timezone.now())
    PendingCheck.add(activities)
