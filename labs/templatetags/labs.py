from django import template
from django.utils.translation import gettext

from labs.presentation import labels, wording
from labs.procedures import QUANTITIES

register = template.Library()

register.filter("message", wording.message)
register.filter("place", wording.place)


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
