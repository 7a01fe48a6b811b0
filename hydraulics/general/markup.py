"""Plain text as HTML, for a program that takes a CSV file's cells for HTML."""

import html
import re

from hydraulics.general.downloads import FORMULA_STARTS

_COLLAPSING_SPACE = re.compile(r"(?:^|(?<= )) ")


def as_html(text: str) -> str:
    r"""One line of HTML that shows as this text, and that no spreadsheet takes for a formula.

    >>> as_html("f<f_teo revisa\nQ & h")
    'f&lt;f_teo revisa<br>Q &amp; h'
    >>> as_html("-2 por unidades")
    '&#45;2 por unidades'
    """
    lines = html.escape(text.strip().expandtabs(4), quote=False).splitlines()
    markup = "<br>".join(_COLLAPSING_SPACE.sub("&nbsp;", line) for line in lines)
    # PHP's CSV reader takes a backslash before a quotation mark for an escape.
    markup = markup.replace("\\", "&#92;")
    if markup.startswith(FORMULA_STARTS):
        return f"&#{ord(markup[0])};{markup[1:]}"
    return markup
