from django import template
from django.utils.safestring import SafeString

from hydraulics import formatting
from hydraulics.mathml import mathml

register = template.Library()


@register.filter
def sig(value: float | None, digits: int = 4) -> str:
    return "—" if value is None else formatting.significant(value, digits)


@register.filter
def exact(value: float | None) -> str:
    return "—" if value is None else formatting.significant(value, 6, trim=True)


@register.filter
def fixed(value: float | None, decimals: int = 1) -> str:
    return "—" if value is None else formatting.fixed(value, decimals)


@register.filter
def signed(value: float, decimals: int = 1) -> str:
    return formatting.fixed(value, decimals, signed=True)


@register.filter
def percent(share: float) -> str:
    return formatting.fixed(100 * share, 0) + "\N{NARROW NO-BREAK SPACE}%"


@register.filter
def symbol(latex: str) -> SafeString:
    return mathml(latex)


@register.filter
def equation(latex: str) -> SafeString:
    return mathml(latex, display=True)
