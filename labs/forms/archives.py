"""What staff choose in a ZIP's preview. Each file's fields are named by its index."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.http import QueryDict

from hydraulics.general.text import caseless
from labs.submissions.collecting import Item
from labs.submissions.owners.findings import Reason


@dataclass
class ArchiveChoices:
    usernames: dict[int, str] = field(default_factory=dict)
    """A blank one skips its file."""
    taken: set[int] = field(default_factory=set)
    seen_rivals: set[int] = field(default_factory=set)
    contradictions: dict[int, tuple[str, str]] = field(default_factory=dict)
    """The username that is ticked, and another that is typed. Their file goes to neither."""

    @classmethod
    def read(cls, data: QueryDict) -> "ArchiveChoices":
        choices = cls(
            taken=_indexes(data.getlist("take")), seen_rivals=_indexes(data.getlist("rival"))
        )
        for index in _indexes(data):
            given = [name.strip() for name in data.getlist(str(index)) if name.strip()] or [""]
            ticked, typed = given[0], given[-1]
            if caseless(ticked) == caseless(typed):
                choices.usernames[index] = ticked
            else:
                choices.usernames[index], choices.contradictions[index] = "", (ticked, typed)
        return choices

    def can_be_followed(self, items: list[Item]) -> bool:
        """A username may be mistyped, or give a student a second sheet that staff must see."""
        reassigned = (item for item in items if item.reason == Reason.CHOSEN)
        is_news = any(own.has_rivals and own.index not in self.seen_rivals for own in reassigned)
        return not (is_news or self.contradictions or any(item.mistyped for item in items))

    def to_keep(self, items: list[Item]) -> str:
        """As a query, for a later visit. A blank that decided nothing must skip nothing then."""
        kept = QueryDict(mutable=True)
        kept.setlist("take", [str(index) for index in self.taken])
        for item in items:
            if item.reason == Reason.CHOSEN or item.is_skipped:
                kept[str(item.index)] = self.usernames[item.index]
        return kept.urlencode()


def _indexes(texts: Iterable[str]) -> set[int]:
    return {int(text) for text in texts if text.isdecimal() and len(text) < 6}
