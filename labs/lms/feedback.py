"""Feedback for Moodle, which takes what a file brings for HTML."""

from hydraulics.general.markup import as_html

__all__ = ["as_html"]
