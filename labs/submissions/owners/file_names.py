"""Takes apart the names that Moodle and Canvas give to the files of a download.

The rules are those of Moodle's `mod/assign/classes/downloader.php` and Canvas's
`lib/content_zipper.rb`. Each writes who sent the file, and then the name that the sender chose.
"""

import re
from dataclasses import dataclass

# Longer than any name that an LMS writes. It bounds the work for one file.
_LONGEST = 600

_MOODLE = re.compile(r"(.+?)(?:_(\d{1,18}))?_assignsubmission_")
# Moodle escapes a group's name as HTML, and then drops the ampersands.
_MOODLE_ENTITY = re.compile(r"(?:amp|lt|gt|quot);")
_CANVAS_ANONYMOUS = re.compile(r"(?:late_)?anon_[a-z\d]{5}_(?:\d+_|text\.|link\.)", re.IGNORECASE)
_CANVAS_IDS = re.compile(
    r"(?=_(?:late_)?(?P<user>\d+)_(?:(?P<file>\d+)_|(?:text|link)\.html$)(?P<own>.*))",
    re.IGNORECASE,
)
# `hidraulica_2024_2025_lab1` is a folder of the instructor's.
_DIGITS_OF_A_YEAR = 4
_SMALL_OR_A_YEAR = re.compile(r"\d\d?|20\d\d")
# Canvas joins up `_1_` within a name, so that its own numbers can be found.
_NOT_IN_A_CANVAS_NAME = re.compile(r"_\d+_|_late(_|$)", re.IGNORECASE)


@dataclass(frozen=True)
class MoodleSender:
    """`number` is the worksheet's `Participant N`, or a group's. The default group has none."""

    name: str
    number: int | None

    @property
    def user(self) -> object:
        return self.number

    @property
    def readings(self) -> list[tuple[str, str]]:
        """Each as a group and a name. Older Moodles give every member a copy, as `Group-Name`."""
        hyphens = (found.start() for found in re.finditer("-", self.name))
        return [("", self.name), *((self.name[:at], self.name[at + 1 :]) for at in hyphens)]


@dataclass(frozen=True)
class CanvasReading:
    """`name` is a student's or a group's, with no spaces. The ID is always a student's."""

    name: str
    canvas_id: str
    may_be_chance: bool
    """Its numbers may be a lab's or a date, as in `grupo_1_2024_final.xlsx`."""

    @property
    def is_regular(self) -> bool:
        return not _NOT_IN_A_CANVAS_NAME.search(self.name)


@dataclass(frozen=True)
class CanvasSender:
    """Every way to cut the name, from left to right. An anonymous download has none."""

    readings: tuple[CanvasReading, ...]

    @property
    def user(self) -> object:
        """The same for all of one user's files, though some can be cut in more ways than others."""
        return self.readings[0].name, self.readings[0].canvas_id


@dataclass(frozen=True)
class FileName:
    """`own` is what the LMS did not write. `sender` is None if no LMS named the file."""

    path: str
    sender: MoodleSender | CanvasSender | None
    own: str


def parse(path: str) -> FileName:
    """The first mark from the left is the LMS's. A student may have typed any that follows."""
    path = path[:_LONGEST]
    parts = path.split("/")
    for place, part in enumerate(parts):
        folders, inside = parts[:place], parts[place + 1 :]
        moodle = _MOODLE.match(part)
        if anonymous := _CANVAS_ANONYMOUS.match(part):
            return FileName(path, CanvasSender(()), "/".join([part[anonymous.end() :], *inside]))
        if cuts := _canvas_cuts(moodle[0] if moodle else part, is_folder=bool(inside)):
            readings = tuple(_canvas_reading(part, cut) for cut in cuts)
            own = [*folders, part[cuts[0].start("own") :], *inside]
            return FileName(path, CanvasSender(readings), "/".join(own))
        if moodle:
            number = int(moodle[2]) if moodle[2] else None
            sender = MoodleSender(_MOODLE_ENTITY.sub("", moodle[1]), number)
            return FileName(path, sender, "/".join([part[moodle.end() :], *inside]))
    return FileName(path, None, path)


def _canvas_reading(name: str, cut: re.Match[str]) -> CanvasReading:
    may_be_chance = any(_SMALL_OR_A_YEAR.fullmatch(cut[own] or "") for own in ("user", "file"))
    return CanvasReading(name[: cut.start()], cut["user"], may_be_chance)


def _canvas_cuts(name: str, *, is_folder: bool) -> list[re.Match[str]]:
    """A folder has Canvas's name where staff have unpacked a student's own ZIP."""
    cuts = _CANVAS_IDS.finditer(name)
    possible = [cut for cut in cuts if cut.start() and " " not in name[: cut.start()]]
    if is_folder and not any(len(cut["file"] or "") > _DIGITS_OF_A_YEAR for cut in possible):
        return []
    return possible
