"""Output for a terminal or a file whose encoding lacks some of our signs, as cp1252 does."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {"✗": "x", "✓": "v", "≠": "!=", "≈": "~", "≤": "<=", "≥": ">=", "→": "->", "√": "sqrt"}
_SIGNS |= dict.fromkeys("−–—", "-") | dict.fromkeys("“”«»", '"') | dict.fromkeys("‘’", "'")
_SIGNS |= dict.fromkeys("·×", "*") | {"°": "deg", "±": "+/-", "⁄": "/", "œ": "oe", "\u202f": " "}


def spell_out_what_cannot_be_encoded() -> None:
    codecs.register_error("aforo.spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="aforo.spell")


def in_ascii(text: str) -> str:
    """
    >>> in_ascii("✗ Δh ≠ 1,3 × 10⁻⁶ ν, tubería 水")
    'x Deltah != 1,3 * 10^-6 nu, tuberia ?'
    """
    return "".join(map(_letter_in_ascii, text.replace("⁻", "^-")))


def _letter_in_ascii(letter: str) -> str:
    if letter.isascii() or letter in _SIGNS:
        return _SIGNS.get(letter, letter)
    if (parts := unicodedata.normalize("NFKD", letter)) != letter:
        return in_ascii(parts)
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        word = name.split()[-1]
        return word.title() if letter.isupper() else word.lower()
    return "" if unicodedata.combining(letter) else "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end
