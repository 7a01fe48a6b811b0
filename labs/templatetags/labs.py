from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from hydraulics.formatting import fixed, significant
from labs import marks, regrading
from labs.grades import ledger
from labs.marking.report import Report
from labs.models import Assignment
from labs.precheck import Precheck
from labs.presentation import labels, wording
from labs.presentation.plan_slots import Choice
from labs.procedures import QUANTITIES
from labs.procedures.notices import Notice

register = template.Library()

register.filter("message", wording.message)
register.filter("merged", wording.merged)
register.filter("grouped", wording.grouped)
register.filter("place", wording.place)
register.filter("when", wording.when)


@register.filter
def points(share: float | None, assignment: Assignment) -> str:
    if share is None:
        return "—"
    return significant(marks.points(share, assignment.scale), trim=True)


@register.filter
def change(move: ledger.Move | regrading.Move, assignment: Assignment) -> str:
    """The difference of the two grades as they are shown, so that the three figures add up."""
    if move.old is None or move.new is None:
        return ""
    old, new = (marks.points(share, assignment.scale) for share in (move.old, move.new))
    return ("−" if new < old else "+") + significant(round(abs(new - old), 2), trim=True)


@register.filter
def band(key: str) -> str:
    return str(labels.BANDS[key])


@register.filter
def regime(key: str) -> str:
    return str(labels.REGIMES[key])


@register.filter
def compared(key: str) -> str:
    return labels.COMPARED[key]


@register.filter
def quantity_name(key: str) -> str:
    return gettext(QUANTITIES[key].name) if key in QUANTITIES else ""


@register.filter
def unasked(checked: Precheck | Report) -> list[Notice]:
    """The doubts that a page does not show as questions."""
    return [doubt for doubt in checked.doubts if not doubt.is_question]


@register.filter
def options(groups: dict[str, list[Choice]], chosen: str) -> SafeString:
    """A preview has a thousand of them, and a template's loop would take a third of its time."""
    parts = []
    for label, choices in groups.items():
        parts.append(f'<optgroup label="{escape(label)}">')
        for value, text in choices:
            selected = " selected" if value == chosen else ""
            parts.append(f'<option value="{escape(value)}"{selected}>{escape(text)}</option>')
        parts.append("</optgroup>")
    return SafeString("".join(parts))


@register.filter
def millimetres(length: float) -> str:
    return significant(1000 * length, trim=True)


@register.filter
def litres(volume: float) -> str:
    return fixed(1000 * volume, 1)
