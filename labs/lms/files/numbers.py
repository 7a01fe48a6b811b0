"""Grades as an LMS writes them, in its reader's language."""

import re
from typing import NamedTuple

_NUMBER = re.compile(r"(-?\d{1,9}(?:[.,'’\s]\d{3}){0,2}?)(?:([.,٫])(\d{1,9}))?")


class Number(NamedTuple):
    value: float
    decimal_mark: str
    decimals: int

    def alike(self, value: float) -> str:
        """Another number, with this one's decimal mark.

        >>> read_number("20,00").alike(13.25), read_number("20").alike(13.25)
        ('13,25', '13.25')
        """
        return f"{value:.2f}".replace(".", self.decimal_mark)


def read_number(text: str) -> Number | None:
    """The last mark is the decimal one.

    >>> [read_number(text).value for text in ("20,000", "1,000.00", "1.000,50", "7")]
    [20.0, 1000.0, 1000.5, 7.0]
    >>> read_number("EX") or read_number("1   2   3")
    """
    if not (found := _NUMBER.fullmatch(text)):
        return None
    whole, mark, fraction = found.groups("")
    digits = re.sub(r"[^-\d]", "", whole)
    return Number(float(f"{digits}.{fraction}"), mark or ".", len(fraction))
