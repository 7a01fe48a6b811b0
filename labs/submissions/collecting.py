"""Work collected elsewhere, in a ZIP whose files are named as Moodle or Canvas name them."""

import hashlib
import random
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZipFile, ZipInfo

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from labs.accounts.models import User
from labs.courses.teams import Team
from labs.documents.limits import LARGEST_PHOTO, LARGEST_REPORT, MOST_PHOTOS
from labs.grades import counting, ledger
from labs.grades.counting import Attempt
from labs.models import Assignment, Membership, Origin, Submission, Upload
from labs.sheets.grids.files import LARGEST_FILE
from labs.sheets.grids.grid import storable
from labs.submissions import unpacking
from labs.submissions.handing_in import hand_in
from labs.submissions.owners import file_names, participants
from labs.submissions.owners.directory import Directory
from labs.submissions.owners.file_names import FileName, MoodleSender
from labs.submissions.owners.findings import ADVICE, Finding, Problem, Reason
from labs.submissions.owners.matching import Matcher
from labs.submissions.owners.participants import Participant
from labs.submissions.unpacking import LARGEST_ARCHIVE, TOO_LARGE, files_of
from labs.submissions.uploading import Uploader

Kind = Upload.Kind

# How the name of each kind of file ends, and the most that it may weigh.
_KINDS: dict[str, tuple[tuple[str, ...], int]] = {
    Kind.SHEET: ((".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt"), LARGEST_FILE),
    Kind.REPORT: ((".docx", ".pdf"), LARGEST_REPORT),
    Kind.PHOTO: ((".jpg", ".jpeg", ".png", ".webp"), LARGEST_PHOTO),
}
_MOST_SUGGESTIONS = 8
# So many of the sheets that Moodle did not name are opened, to see if they are its worksheet.
_MOST_WORKSHEETS = 5


@dataclass
class Item:
    """A file of the archive, with its student, or with the reason why it has none."""

    index: int
    name: str
    student: Membership | None = None
    """Only for a file that is to be handed in."""
    problem: str = ""
    kind: str = ""
    """Blank for a file that cannot be taken."""
    owner: Membership | None = None
    """Whose it is, even if it is not to be handed in."""
    reason: Reason | None = None
    advice: str = ""
    suggestions: list[Membership] = field(default_factory=list)
    """Who a file with no owner may be from. Nothing is done with them unless staff say so."""
    mistyped: str = ""
    """A username that staff gave it, and that no student has."""
    has_rivals: bool = False
    """Its student has other files of its kind, and staff say which to take."""
    is_waiting: bool = False
    """Its student's files are held back until they do."""
    is_skipped: bool = False
    """Its student is known, and staff left it out."""
    is_handed_in: bool = False
    """It was collected before, for the same student and with the same other files."""
    is_worksheet: bool = False
    lacks_report: bool = False
    earlier: Attempt | None = None
    """The attempt that counts for its student now."""

    @property
    def is_unsettled(self) -> bool:
        """It could be handed in, but only if staff say whose it is or which to take."""
        return self.is_waiting or bool(self.kind and not self.owner)

    @property
    def awaits_acceptance(self) -> bool:
        return bool(self.earlier and self.earlier.staff_have_marked and not self.is_handed_in)

    def leave_out(self, problem: str) -> None:
        self.student, self.problem = None, problem


def load(stored: Upload, file: "UploadedFile[Any]") -> None:
    """Put an archive into `stored`. Raises `ValidationError` if it is none, or too large."""
    stored.name, stored.content = storable(file.name or ""), file.read(LARGEST_ARCHIVE + 1)
    if len(stored.content) > LARGEST_ARCHIVE:
        raise ValidationError(TOO_LARGE, "too_large")
    files_of(bytes(stored.content))


def load_worksheet(stored: Upload, file: "UploadedFile[Any]") -> None:
    """Put Moodle's grading worksheet beside the archive. Raises `ValidationError` if it is none."""
    try:
        stored.participants = participants.read(file.read(LARGEST_FILE + 1))
    except ValidationError as error:
        raise ValidationError({"worksheet": error}) from None


def match(
    stored: Upload, chosen: Mapping[int, str] | None = None, taken: Collection[int] = ()
) -> list[Item]:
    """`chosen` gives a file another student, by username, or none.

    Of a student's several sheets, or several reports, only those in `taken` are handed in.
    """
    assignment, directory = stored.assignment, Directory(stored.assignment)
    archive, infos = files_of(bytes(stored.content))
    items = [Item(index, unpacking.name_of(info)) for index, info in enumerate(infos)]
    names = [file_names.parse(item.name) for item in items]
    for item, info in zip(items, infos, strict=True):
        item.kind, item.problem = _kind_of(item.name, info.file_size)
    enclosed = _enclosed_worksheets(archive, infos, items, names)
    worksheet = [Participant(*row) for row in stored.participants] or enclosed
    matcher = Matcher(directory, names, worksheet)
    for item, name in zip(items, names, strict=True):
        if item.kind:
            _attribute(item, matcher.find(name), (chosen or {}).get(item.index), directory)
            is_unsettled = isinstance(name.sender, MoodleSender) and not item.owner
            if is_unsettled and worksheet and not matcher.moodle.rows:
                item.advice = _(
                    "The worksheet was not used: it lists other people under these files' numbers, "
                    "or nobody. Download it from the same Moodle assignment as the ZIP."
                )
    for files in _by_team(assignment, items):
        _leave_out_copies(files, infos)
        _choose(files, taken)
    for files in _by_team(assignment, items):
        _check_together(assignment, files)
    _note_repeats(assignment, items, archive, infos)
    _note_earlier_attempts(assignment, items)
    return items


def may_need_worksheet(items: Iterable[Item]) -> bool:
    senders = (file_names.parse(item.name).sender for item in items if item.kind and not item.owner)
    return any(isinstance(sender, MoodleSender) for sender in senders)


def _kind_of(name: str, size: int) -> tuple[str, str]:
    """A file's kind, or else why it has none."""
    for kind, (endings, largest) in _KINDS.items():
        if name.lower().endswith(endings):
            too_large = _("This file is too large. The limit is {} MB.").format(largest // 2**20)
            return (kind, "") if size <= largest else ("", too_large)
    if name.endswith(("onlinetext.html", "_text.html", "_link.html")):
        return "", _("Text or a link typed into Moodle or Canvas is not graded. Ask for a file.")
    return "", _("Not a spreadsheet, a report (.docx or PDF) or a photo (JPEG, PNG or WebP).")


def _enclosed_worksheets(
    archive: ZipFile, infos: list[ZipInfo], items: list[Item], names: list[FileName]
) -> list[Participant]:
    """Their rows. A file that Moodle named came from a student, and is never believed."""
    if not any(isinstance(name.sender, MoodleSender) for name in names):
        return []
    sheets = (item for item in items if item.kind == Kind.SHEET)
    added = [own for own in sheets if not isinstance(names[own.index].sender, MoodleSender)]
    rows = []
    for item in added[:_MOST_WORKSHEETS]:
        with suppress(ValidationError):
            rows += participants.read(unpacking.read(archive, infos[item.index], LARGEST_FILE))
            item.kind, item.is_worksheet = "", True
            item.problem = _("This is Moodle's grading worksheet.")
    return rows


def _attribute(item: Item, finding: Finding, typed: str | None, directory: Directory) -> None:
    """`typed` is the username that staff gave it. A blank one skips it."""
    if typed and len(named := directory.with_username(typed)) == 1:
        is_as_found = finding.is_sure and named <= finding.students
        finding = Finding(finding.verdict if is_as_found else Reason.CHOSEN, named)
    elif typed or (typed is not None and finding.is_sure):
        finding = replace(finding, verdict=Problem.SKIPPED)
        item.mistyped, item.is_skipped = storable(typed), not typed
    students = directory.in_order(finding.students)
    if isinstance(finding.verdict, Reason):
        item.student = item.owner = students[0]
        item.reason = finding.verdict
    else:
        item.problem, item.advice = str(finding.verdict.label), str(ADVICE.get(finding.verdict, ""))
        first = directory.in_order(finding.likeliest)
        others = [student for student in students if student not in first]
        item.suggestions = first + others if len(students) <= _MOST_SUGGESTIONS else first
    if item.mistyped:
        item.problem = _("No student has the username “%s”.") % item.mistyped


def _by_team(assignment: Assignment, items: Iterable[Item]) -> list[dict[str, list[Item]]]:
    """Each team's files, by their kind."""
    teams: dict[tuple[Any, ...], dict[str, list[Item]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        if item.student:
            teams[tuple(Team(assignment, item.student).owner.values())][item.kind].append(item)
    return list(teams.values())


def _leave_out_copies(files: dict[str, list[Item]], infos: list[ZipInfo]) -> None:
    """An older Moodle gives each member of a group a copy of every file."""
    for kind, items in files.items():
        originals: dict[tuple[int, int], Item] = {}
        for item in items:
            info = infos[item.index]
            original = originals.setdefault((info.CRC, info.file_size), item)
            if original is not item:
                item.leave_out(_("This is a copy of “%s”.") % original.name)
        files[kind] = list(originals.values())


def _choose(files: dict[str, list[Item]], taken: Collection[int]) -> None:
    is_undecided = False
    for rivals in (files[Kind.SHEET], files[Kind.REPORT]):
        if len(rivals) > 1:
            is_undecided |= not any(item.index in taken for item in rivals)
            for item in rivals:
                item.has_rivals = True
                if item.index not in taken:
                    item.leave_out(_("Another file of this student's was chosen."))
    if is_undecided:
        # With the sheet missing, the report's tables would be graded in its place.
        for item in (item for items in files.values() for item in items):
            item.is_waiting = True
            item.leave_out(_("This student has several sheets or reports. Choose among them."))


def _check_together(assignment: Assignment, files: dict[str, list[Item]]) -> None:
    if files[Kind.SHEET] or files[Kind.REPORT]:
        spare = files[Kind.PHOTO][MOST_PHOTOS:]
        problem = _("Only a student's first %s photos are taken.") % MOST_PHOTOS
    else:
        spare = files[Kind.PHOTO]
        problem = _("A photo is taken only with its student's sheet or report.")
    for item in spare:
        item.leave_out(problem)
    for item in files[Kind.SHEET]:
        item.lacks_report = assignment.requires_report and not files[Kind.REPORT]


def _submissions_of(files: dict[str, list[Item]]) -> Iterator[list[Item]]:
    """The files of each submission that a team's make. The first is the one to grade."""
    for sheet, report in zip_longest(files[Kind.SHEET], files[Kind.REPORT]):
        yield [item for item in (sheet, report, *files[Kind.PHOTO]) if item]


def _note_repeats(
    assignment: Assignment, items: list[Item], archive: ZipFile, infos: list[ZipInfo]
) -> None:
    collected = assignment.submissions.filter(origin=Origin.COLLECTED)
    if not (tokens := set(collected.values_list("token", flat=True))):
        return

    def is_repeat(together: list[Item]) -> bool:
        try:
            contents = [_content(archive, infos, item) for item in together]
        except ValidationError:
            return False
        assert together[0].student
        return _token(together[0].student, contents) in tokens

    for files in _by_team(assignment, items):
        submissions = list(_submissions_of(files))
        new = {item.index for own in submissions if not is_repeat(own) for item in own}
        for item in chain(*submissions):
            item.is_handed_in = item.index not in new


def _content(archive: ZipFile, infos: list[ZipInfo], item: Item) -> bytes:
    return unpacking.read(archive, infos[item.index], _KINDS[item.kind][1])


def _token(student: Membership, contents: list[bytes]) -> str:
    graded, *others = contents
    token = hashlib.sha256(f"{student.pk} ".encode() + graded)
    token.update("".join(hashlib.sha256(other).hexdigest() for other in others).encode())
    return token.hexdigest()


def _note_earlier_attempts(assignment: Assignment, items: list[Item]) -> None:
    attempts = counting.attempts_of(assignment, None)
    for item in items:
        if item.owner and (item.student or item.is_waiting):
            item.earlier = counting.counting(attempts.get(item.owner.user_id, []))
        if item.earlier and assignment.anonymous_marking and not item.earlier.released_at:
            item.earlier = replace(item.earlier, mark=None)


@transaction.atomic
def collect(user: User, stored: Upload, items: Iterable[Item]) -> list[Submission]:
    """Hand in the matched files that are not in already. They are never late.

    A team's sheet, report and photos are one submission. One that finds a grade which staff have
    marked waits until they choose between the two.
    """
    assignment = stored.assignment
    archive, infos = files_of(bytes(stored.content))
    uploader = Uploader(assignment, user.pk)

    def unpacked(item: Item) -> Upload:
        content = _content(archive, infos, item)
        return uploader.unchecked(item.kind, PurePosixPath(item.name).name, content)

    ledger.lock(assignment.course.memberships.all())
    teams, submissions = _by_team(assignment, items), []
    if assignment.anonymous_marking:
        # The submissions' numbers would follow the alphabet.
        random.SystemRandom().shuffle(teams)
    for files in teams:
        for together in _submissions_of(files):
            graded = together[0]
            if graded.student and not graded.is_handed_in:
                submissions.append(_hand_in(user, graded.student, list(map(unpacked, together))))
    return submissions


def _hand_in(user: User, student: Membership, uploads: list[Upload]) -> Submission:
    """The first of the `uploads` is the one to grade."""
    graded, *others = uploads
    return hand_in(
        graded.assignment,
        student,
        upload=graded,
        report=next((upload for upload in others if upload.is_report), None),
        photos=[upload for upload in others if upload.kind == Kind.PHOTO],
        written={},
        token=_token(student, [bytes(upload.content) for upload in uploads]),
        collected_by=user,
    )
