"""When a sheet is due, for whom, and how late it came."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta

from labs.models import Assignment


class Terms:
    """An assignment's deadline and attempts with its extensions, read in one query.

    A team has the most generous terms of any of its members.
    """

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self._due: dict[int, list[datetime]] = defaultdict(list)
        self._extra: dict[int, int] = defaultdict(int)
        limited = assignment.due_at or assignment.max_attempts
        granted = assignment.extensions.values_list(
            "student", "group__memberships__user", "due_at", "extra_attempts"
        )
        for student, teammate, due_at, extra in granted if limited else ():
            self._due[student or teammate] += [due_at] if due_at else []
            self._extra[student or teammate] += extra

    def due_at(self, users: Iterable[int]) -> datetime | None:
        usual = self.assignment.due_at
        return usual and max([usual, *(due for user in users for due in self._due[user])])

    def attempts(self, users: Iterable[int]) -> int | None:
        usual = self.assignment.max_attempts
        return usual and usual + max((self._extra[user] for user in users), default=0)

    def days_late(self, users: Iterable[int], received_at: datetime) -> int:
        """Each day begun counts. A day ends at the deadline's own hour on the course's clock."""
        due_at = self.due_at(users)
        if due_at is None or received_at.timestamp() <= due_at.timestamp():
            return 0
        zone = self.assignment.course.zone
        # Within one zone, Python subtracts the readings of the clock and not the time elapsed.
        on_the_clock = received_at.astimezone(zone) - due_at.astimezone(zone)
        return max(-(-on_the_clock // timedelta(days=1)), 1)
