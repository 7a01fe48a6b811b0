"""Plain text as HTML, for a program that takes a CSV file's cells for HTML."""

import html
import re

from hydraulics.general.downloads import FORMULA_STARTS

_COLLAPSING_SPACE = re.compile(r"(?:^|(?<= )) ")
# Where the decimal mark is a comma, a spreadsheet also starts a cell after each semicolon.
_FORMULA_START = re.compile(rf"(?:^|(?<=;))[{re.escape(''.join(FORMULA_STARTS))}]+")


def as_html(text: str) -> str:
    r"""One line of HTML that shows as this text, and that no spreadsheet takes for a formula.

    >>> as_html("f<f_teo revisa\nQ & h")
    'f&lt;f_teo revisa<br>Q &amp; h'
    >>> as_html("-2 por unidades")
    '&#45;2 por unidades'
    >>> as_html("Re<=2000")
    'Re&lt;&#61;2000'
    """
    lines = html.escape(text.strip().expandtabs(4), quote=False).splitlines()
    markup = "<br>".join(_COLLAPSING_SPACE.sub("&nbsp;", line) for line in lines)
    # PHP's CSV reader takes a backslash before a quotation mark for an escape.
    markup = markup.replace("\\", "&#92;")
    return _FORMULA_START.sub(lambda signs: "".join(f"&#{ord(sign)};" for sign in signs[0]), markup)
