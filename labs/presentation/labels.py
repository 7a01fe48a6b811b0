"""The names that pages, charts and text give to a report's codes."""

from django.utils.translation import gettext_lazy as _

from hydraulics.notation import REGIME_NAMES
from labs.marking.report import ReportRow

VERDICTS = {
    "correct": _("correct"),
    "carried": _("carried forward"),
    "wrong": _("wrong"),
    "missing": _("missing"),
}
# A verdict is never colour alone.
VERDICT_SIGNS = {"correct": "✓", "carried": "↪", "wrong": "✗", "missing": "?"}
BANDS = {"good": _("good"), "fair": _("fair"), "poor": _("poor")}
REGIMES = {key: _(name) for key, name in REGIME_NAMES.items()}
COMPARED = {"f": "f", "k": "K", "le_d": "Le/D"}


def row_name(row: ReportRow) -> str:
    run = f"#{row.run}" if row.run else ""
    return " · ".join(filter(None, (row.label, row.element, run)))


def element_name(row: ReportRow) -> str:
    """What the rows of a series have in common."""
    return row.element or (row.label if row.run else "")
