"""The PDF's fonts. ReportLab keeps one copy of each for the whole process."""

import threading
from typing import Any

from font_source_sans_pro import font_files_ttf
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

FONT, BOLD_FONT = "Regular", "Bold"


class _SharedFont(TTFont):
    """Embedding moves the one cursor in the font's file, so threads take turns at that step."""

    _embedding = threading.Lock()

    def addObjects(self, doc: Any) -> None:  # noqa: N802
        with self._embedding:
            super().addObjects(doc)


pdfmetrics.registerFont(_SharedFont(FONT, font_files_ttf["SourceSansPro"]))
pdfmetrics.registerFont(_SharedFont(BOLD_FONT, font_files_ttf["SourceSansProSemibold"]))
