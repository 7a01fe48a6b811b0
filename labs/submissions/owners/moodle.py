"""Whom the names in a Moodle download stand for."""

import re
from collections.abc import Collection, Iterable

from labs.submissions.owners.directory import Directory, name_key, name_keys
from labs.submissions.owners.file_names import MoodleSender
from labs.submissions.owners.findings import NOBODY, Finding, Problem, Reason
from labs.submissions.owners.participants import Participant

_PARTICIPANT = re.compile(r"participant[ea]?|partecipante|teilnehmer(in)?|deelnemer")
# What tells `Grupo B-Ana Paz` from `Luis-Miguel Paz`, where the roster has no such group.
_GROUP = re.compile(r"\d|\b(grupo?|groupe?|equip[oe]|team|mesa)\b")
_MOST_NAMESAKES = 2


class Download:
    """`rows` are those of the worksheet that are sure to be about these senders."""

    def __init__(
        self,
        directory: Directory,
        senders: Collection[MoodleSender],
        worksheet: Iterable[Participant],
    ) -> None:
        self.directory = directory
        people = [sender for sender in senders if not directory.in_group(sender.name)]
        self.anonymous = self._anonymous(people)
        self.rows = self._rows(people, {row.number: row for row in worksheet})

    def _anonymous(self, people: list[MoodleSender]) -> set[MoodleSender]:
        """In a language that is not listed, they are known by all having one word for a name."""
        names = {name_key(sender.name) for sender in people}
        if len(names) == 1 and len(people) > _MOST_NAMESAKES and " " not in min(names):
            return set(people)
        return {own for own in people if _PARTICIPANT.fullmatch(name_key(own.readings[-1][1]))}

    def _rows(
        self, people: list[MoodleSender], rows: dict[int, Participant]
    ) -> dict[MoodleSender, Participant]:
        """The numbers belong to one Moodle assignment, and the worksheet may be another's."""
        listed = {sender: rows[sender.number] for sender in people if sender.number in rows}
        if self.anonymous:
            return listed if self.anonymous == listed.keys() else {}
        agreeing = {sender: row for sender, row in listed.items() if _agree(sender, row)}
        # Where many names differ, those that agree may be namesakes who do so by chance.
        return agreeing if 2 * len(agreeing) > len(listed) else {}

    def find(self, sender: MoodleSender) -> Finding:
        is_anonymous = sender in self.anonymous
        by_name = Finding(Problem.MOODLE_ANONYMOUS) if is_anonymous else self._by_name(sender)
        row = self.rows.get(sender)
        if not row or not row.email:
            return by_name
        named, by_email = self.directory.called(row.name), self.directory.with_email(row.email)
        if owners := by_email & named if named else by_email:
            return Finding(Reason.WORKSHEET, owners)
        if by_email or (named and all(student.user.email for student in named)):
            return Finding(Problem.OTHER_EMAIL, by_email | named)
        return Finding(Problem.NOBODY, named) if is_anonymous else by_name

    def _by_name(self, sender: MoodleSender) -> Finding:
        directory = self.directory
        named, group = directory.called(sender.name), directory.in_group(sender.name)
        if named or group:
            return Finding(Reason.NAME if named else Reason.GROUP, named | group)
        likely = NOBODY
        for prefix, name in sender.readings:
            named, group = directory.called(name), directory.in_group(prefix)
            if named & group:
                return Finding(Reason.NAME, named & group)
            if named and group:
                return Finding(Problem.CONTRADICTION, named)
            if named and _GROUP.search(name_key(prefix)):
                return Finding(Reason.NAME, named)
            likely |= named
        # A site may write each student's ID beside the name.
        mentions = directory.mentions(sender.name)
        if owners := mentions.by_id & mentions.by_name:
            return Finding(Reason.ID, owners)
        likely |= mentions.by_id
        return Finding(Problem.NOBODY, likely or directory.resembling(sender.name))


def _agree(sender: MoodleSender, row: Participant) -> bool:
    return any(name_keys(name) & name_keys(row.name) for _group, name in sender.readings)
