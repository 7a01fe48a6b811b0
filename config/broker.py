"""kombu's file transport, with a message appearing only once it is whole.

The stock channel creates a message's file and then fills it. A worker that polls in between
takes an empty file, loses the message and dies on the bad JSON.
"""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        Path(self.data_folder_out).mkdir(parents=True, exist_ok=True)

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        # Messages are taken in the order of their names, which must hold across a reboot.
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.part")
        draft.write_text(dumps(payload), "utf-8")
        draft.rename(draft.with_suffix(f".{queue}.msg"))


class Transport(filesystem.Transport):
    Channel = Channel
