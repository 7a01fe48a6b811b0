"""Weighs what an LMS wrote in each file's name against what the student did."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from posixpath import splitext

from labs.submissions.owners import canvas, moodle
from labs.submissions.owners.directory import Directory
from labs.submissions.owners.file_names import CanvasSender, FileName, MoodleSender
from labs.submissions.owners.findings import NOBODY, Finding, Problem, Reason, Students
from labs.submissions.owners.participants import Participant

Sender = MoodleSender | CanvasSender


class Matcher:
    """Takes a ZIP as a whole, since one file's name can settle or unsettle another's."""

    def __init__(
        self, directory: Directory, names: Sequence[FileName], worksheet: Iterable[Participant]
    ) -> None:
        self.directory = directory
        sent: dict[Sender, list[FileName]] = defaultdict(list)
        for name in names:
            if name.sender:
                sent[name.sender].append(name)
        from_moodle = [sender for sender in sent if isinstance(sender, MoodleSender)]
        self.moodle = moodle.Download(directory, from_moodle, worksheet)
        self.by_sender = {sender: self._weigh(sender, own) for sender, own in sent.items()}
        self._doubt_shared_names()

    def find(self, name: FileName) -> Finding:
        if name.sender is None:
            return self._by_plain_name(name.path)
        finding = self.by_sender[name.sender]
        # In a student's folder, a name may have the shape of Canvas's by chance.
        fits_no_name = finding.verdict in (Problem.NOBODY, Problem.UNCONFIRMED)
        if isinstance(name.sender, CanvasSender) and fits_no_name:
            is_in_own_folder = any(map(self._named_by, name.path.split("/")[:-1]))
            return self._by_plain_name(name.path) if is_in_own_folder else finding
        return finding

    def _weigh(self, sender: Sender, names: list[FileName]) -> Finding:
        """Students name their own files, so that only settles namesakes, or raises a doubt."""
        directory = self.directory
        if isinstance(sender, MoodleSender):
            finding = self.moodle.find(sender)
        else:
            finding = canvas.find(directory, sender)
        mentions = [directory.mentions(splitext(name.own)[0]) for name in names]
        if not finding.is_sure:
            likely = finding.students.union(*(own.anybody for own in mentions))
            return replace(finding, students=likely)

        reason, owners = finding.verdict, finding.students
        ids = [own.by_id for own in mentions if own.by_id]
        identified = reduce(directory.narrowed, ids, owners)
        others = [own.by_name for own in mentions if own.by_name]
        if not reduce(directory.narrowed, others, identified):
            return Finding(Problem.CONTRADICTION, owners.union(*ids, *others))
        if ids and reason == Reason.NAME:
            reason, owners = Reason.ID, identified
        if reason == Reason.NAME and isinstance(sender, MoodleSender):
            return self._one_team(reason, owners, Problem.NAMESAKES)
        return self._one_team(reason, owners)

    def _doubt_shared_names(self) -> None:
        """Two senders fit one student where the roster lacks a namesake, or one used another's ID.

        The one with a surer reason than all the others keeps the student.
        """
        rivals: dict[Students, list[Sender]] = defaultdict(list)
        for sender, finding in self.by_sender.items():
            if finding.is_sure:
                rivals[finding.students].append(sender)
        for students, senders in rivals.items():
            ranks = {own: Reason.values.index(self.by_sender[own].verdict) for own in senders}
            surest = min(ranks.values())
            people = {own.user for own in senders if ranks[own] == surest}
            for sender in senders:
                if people != {sender.user}:
                    self.by_sender[sender] = Finding(Problem.SHARED_NAME, students)

    def _named_by(self, part: str) -> Students:
        directory = self.directory
        return directory.with_id(part) | directory.called(part) | directory.in_group(part)

    def _by_plain_name(self, path: str) -> Finding:
        """A folder or the file is named for the student, or has an ID among other words."""
        directory, stem = self.directory, splitext(path)[0]
        parts, mentions = stem.split("/"), directory.mentions(stem)
        by_id = mentions.by_id | mentions.by_username
        clues = [clue for clue in (by_id, *map(self._named_by, parts)) if clue]
        if not clues:
            likely = mentions.anybody or NOBODY.union(*map(directory.resembling, parts[-2:]))
            return Finding(Problem.NOBODY, likely)
        if mentions.by_name:
            clues.append(mentions.by_name)
        owners = reduce(directory.narrowed, clues)
        if not owners:
            return Finding(Problem.CONTRADICTION, NOBODY.union(*clues))
        if by_id or any(map(directory.with_id, parts)):
            return self._one_team(Reason.ID, owners)
        is_named = any(map(directory.called, parts)) or mentions.by_name
        return self._one_team(Reason.NAME if is_named else Reason.GROUP, owners)

    def _one_team(
        self, reason: Reason | Problem, owners: Students, otherwise: Problem = Problem.SEVERAL
    ) -> Finding:
        if self.directory.are_one_team(owners):
            return Finding(reason, owners)
        is_group_work = reason == Reason.GROUP and not self.directory.assignment.in_groups
        return Finding(Problem.GROUP_WORK if is_group_work else otherwise, owners)
