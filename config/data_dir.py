"""Where a site keeps its data, outside the checkout."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def data_dir() -> Path:
    chosen = os.environ.get("AFORO_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("aforo", False)


def secret_key(directory: Path) -> str:
    """The site's own key, made on first use."""
    path = directory / "secret-key"
    if not path.exists():
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=directory) as scratch:
            draft = Path(scratch, path.name)
            draft.touch(mode=0o600)
            draft.write_text(secrets.token_urlsafe(50))
            # A link is atomic and never replaces, so processes that start together agree.
            with suppress(FileExistsError):
                os.link(draft, path)
    return path.read_text().strip()
