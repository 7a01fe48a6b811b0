"""Opens a ZIP of collected work, and reads its files' names in whichever encoding they have."""

import io
import re
import unicodedata
from contextlib import suppress
from zipfile import ZipFile, ZipInfo

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from labs.sheets.grids.grid import storable

# A request may have 60 MB, and the web process holds the whole archive while it matches it.
LARGEST_ARCHIVE = 50 * 1024 * 1024
_LARGEST_UNPACKED = 200 * 1024 * 1024
_MOST_FILES = 2000
TOO_LARGE = gettext_lazy(
    "A ZIP may have 50 MB and 2,000 files. Split it, with all of a student's files in one part, "
    "and upload each part in turn."
)
# The files of Office, OpenDocument and Apple's iWork are ZIPs too.
_PARTS_OF_A_DOCUMENT = {"[Content_Types].xml", "META-INF/manifest.xml", "Index/Document.iwa"}
_UTF8_FLAG = 0x800
_HIDDEN = re.compile(r"(^|/)(\.(?!/)|~\$|__MACOSX)")
_WESTERN = re.compile(r"[ -~áàâãçéèêëíîïñóôõúùûü]*", re.IGNORECASE)


def files_of(content: bytes) -> tuple[ZipFile, list[ZipInfo]]:
    """Without folders and hidden files. Raises `ValidationError` if it is no ZIP, or too large."""
    try:
        archive = ZipFile(io.BytesIO(content))
    except Exception:
        raise ValidationError(_("This is not a ZIP file, or it is damaged."), "invalid") from None
    if not _PARTS_OF_A_DOCUMENT.isdisjoint(archive.namelist()):
        message = _(
            "This is one spreadsheet or document, not a ZIP of students' files. Put it in a ZIP, "
            "with its student's name or ID in its name."
        )
        raise ValidationError(message, "invalid")
    files = [info for info in archive.infolist() if _is_listed(name_of(info))]
    unpacked = sum(info.file_size for info in files)
    if len(files) > _MOST_FILES or unpacked > _LARGEST_UNPACKED:
        raise ValidationError(TOO_LARGE, "too_large")
    return archive, files


def _is_listed(name: str) -> bool:
    return not name.endswith("/") and not _HIDDEN.search(name)


def name_of(info: ZipInfo) -> str:
    name = info.orig_filename
    if not info.flag_bits & _UTF8_FLAG:
        # zipfile has read it as cp437, which loses no byte.
        name = _decoded(name.encode("cp437"))
    return unicodedata.normalize("NFC", storable(name)).replace("\\", "/")


def _decoded(name: bytes) -> str:
    """macOS and Info-ZIP write UTF-8 without saying so, and Windows writes cp850."""
    as_windows = name.decode("cp850")
    # The bytes of “Íñigo” in cp850 happen to be valid UTF-8 too.
    if not _WESTERN.fullmatch(as_windows):
        with suppress(UnicodeDecodeError):
            return name.decode()
    return as_windows


def read(archive: ZipFile, info: ZipInfo, largest: int) -> bytes:
    """Past the limit, one byte is enough for the file to be refused."""
    try:
        return archive.open(info).read(largest + 1)
    except Exception:
        message = _("“%s” is damaged, or has a password.") % name_of(info)
        raise ValidationError(message, "invalid") from None
