"""Where a site keeps its data, outside the checkout."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path

from config import environment


def data_dir() -> Path:
    chosen = environment.text("AFORO_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("aforo", False)


def make_private(directory: Path) -> None:
    try:
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _unusable(directory, error) from None


def secret_key(directory: Path) -> str:
    """The site's own key, made on first use.

    Processes that start together may each append one, and all take the first. That needs no link
    and no lock, which a memory stick or a shared folder may lack.
    """
    path = directory / "secret-key"
    try:
        if not (path.exists() and path.read_text().strip()):
            make_private(directory)
            with open(path, "a", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(f"{secrets.token_urlsafe(50)}\n")
        return path.read_text().strip().splitlines()[0]
    except OSError as error:
        raise _unusable(directory, error) from None


def _unusable(directory: Path, error: OSError) -> environment.SettingError:
    return environment.SettingError(
        f"Cannot keep the site's data in {directory}: {error.strerror}. Set AFORO_DATA_DIR."
    )
