"""Sheets and reports are large, and orjson stores them several times as fast."""

import json
from typing import Any

import orjson


class Encoder(json.JSONEncoder):
    def encode(self, o: Any) -> str:
        return orjson.dumps(o).decode()


class Decoder(json.JSONDecoder):
    def decode(self, s: str, *args: Any, **kwargs: Any) -> Any:
        return orjson.loads(s)
