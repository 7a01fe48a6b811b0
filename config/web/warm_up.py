"""Does once, before the first request, what each web process would do during a class's first."""

import gc

from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse
from django.utils import formats, translation

from labs.sheets.planning.lexicon import lexicon


def warm_up() -> None:
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            # Imports every view. Django keeps its table of routes by language.
            reverse("labs:home")
            formats.get_format("DECIMAL_SEPARATOR")
    templates = settings.ASSETS_DIR / "templates"
    for path in templates.rglob("*.html"):
        get_template(path.relative_to(templates).as_posix())
    lexicon()
    # All this stays for good, so the collector need never stop a page to scan it.
    gc.freeze()
    # A request's cycles are few objects, but hold its upload and its page. `config` sets more.
    # Those of a slow request reach the oldest generation, so that is collected often too.
    gc.set_threshold(5000, 3, 3)
