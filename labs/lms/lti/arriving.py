"""What follows from a launch that the LMS has signed: an account, a course and a role."""

from collections.abc import Callable
from functools import cached_property

from django.db import transaction

from labs import access
from labs.accounts.models import User
from labs.grades.queue import Courier
from labs.lms import tasks
from labs.lms.lti import courses, joining, logins
from labs.lms.lti.matching import Accounts, Match
from labs.lms.lti.problems import LtiError
from labs.models import Course, Launch, Membership, Role


class Arrival:
    def __init__(self, launch: Launch) -> None:
        self.launch, self.platform = launch, launch.platform
        self.message = logins.message_of(launch)
        self.lms_course = courses.find(self.platform, self.message)

    def check(self) -> None:
        """Before any account is made."""
        if self.message.role is None or not self.message.context_id:
            raise LtiError("role")
        may_set_up = self.message.role == Role.INSTRUCTOR and not self.launch.has_arrived
        if self.lms_course is None and not may_set_up:
            raise LtiError("not_set_up")

    @cached_property
    def match(self) -> Match | None:
        course = self.lms_course.course if self.lms_course else None
        return Accounts(self.platform, course, [self.message]).match(self.message)

    @property
    def known_user(self) -> User | None:
        return self.match.user if self.match and self.match.is_sure else None

    @property
    def is_unsure(self) -> bool:
        return self.match is not None and not self.match.is_sure

    @property
    def can_change_account(self) -> bool:
        """The one that the launch has made is still empty."""
        user = self.launch.user
        return bool(user and not user.has_usable_password() and not user.memberships.exists())

    @transaction.atomic
    def admit(self, proved: User | None = None) -> User:
        """To the account whose password was given, or to their own, or else to a new one."""
        if not (self.match and self.match.is_connected):
            joining.lock(self.platform)
            del self.match
        unchanged = Launch.objects.filter(pk=self.launch.pk, user=self.launch.user_id)
        if not unchanged.select_for_update().exists():
            raise LtiError("replay")
        user = proved or self.known_user or joining.new_account(self.message)
        if not user.is_active:
            raise LtiError("inactive", user.username)
        joining.connect(self.platform, self.message, user)
        unchanged.update(user=user)
        abandoned, self.launch.user = self.launch.user, user
        if abandoned and abandoned.date_joined >= self.launch.created_at:
            joining.discard(abandoned)
        return user

    @transaction.atomic
    def set_up(self, course: Callable[[], Course]) -> None:
        """A course that is made for it is undone if a colleague has been quicker."""
        self.lms_course = courses.connect(self.platform, self.message, course())

    def enrol(self) -> Membership:
        assert self.lms_course
        identities = self.platform.identities.filter(subject=self.message.subject)
        if (identity := identities.filter(user=self.launch.user).first()) is None:
            raise LtiError("replay")
        Launch.objects.filter(pk=self.launch.pk).update(has_arrived=True)
        courses.note_services(self.lms_course, self.message)
        member = access.membership(self.launch.user, self.lms_course.course)
        as_staff = identity.participations.filter(lms_course=self.lms_course, role__in=access.STAFF)
        # Moodle's “Switch role to…” looks like a demotion, but for its list of people.
        is_in_doubt = self.message.product == "moodle" and self.message.role == Role.STUDENT
        if is_in_doubt and member and member.is_staff and (participant := as_staff.first()):
            Courier.deliver(tasks.check_demotion, participant.pk)
            member.refresh_from_db()
            return member
        return joining.enrol(self.lms_course, identity, self.message)
