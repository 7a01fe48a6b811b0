from django import template
from django.utils.translation import gettext

from hydraulics.formatting import fixed, significant
from labs import marks
from labs.models import Assignment
from labs.presentation import labels, wording
from labs.procedures import QUANTITIES

register = template.Library()

register.filter("message", wording.message)
register.filter("place", wording.place)
register.filter("when", wording.when)


@register.filter
def points(share: float | None, assignment: Assignment) -> str:
    if share is None:
        return "—"
    return significant(marks.points(share, assignment.scale), trim=True)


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
def litres(volume: float) -> str:
    return fixed(1000 * volume, 1)
