"""kombu's file transport, with a message appearing only once it is whole.

The stock channel creates a message's file and then fills it. A worker that polls in between
takes an empty file, loses the message and dies on the bad JSON. It also lists the whole queue for
each message that it takes, and takes it by a move across file systems, which is not atomic.
"""

import time
import uuid
from collections import defaultdict, deque
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        Path(self.data_folder_out).mkdir(parents=True, exist_ok=True)
        self._listed: dict[str, deque[Path]] = defaultdict(deque)

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        # Messages are taken in the order of their names, which must hold across a reboot.
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}.part")
        draft.write_text(dumps(payload), "utf-8")
        draft.rename(draft.with_suffix(f".{queue}.msg"))

    def _get(self, queue: str) -> Any:  # type: ignore[override]
        listed = self._listed[queue]
        if not listed:
            listed.extend(sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")))
        while listed:
            path = listed.popleft()
            # Of two workers, only one deletes it. A power cut may have left it empty.
            with suppress(OSError, ValueError):
                message = path.read_bytes()
                path.unlink()
                return loads(message)
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
