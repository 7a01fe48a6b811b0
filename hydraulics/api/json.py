"""JSON by orjson: it is many times faster, and lets no NaN, infinity or endless nesting in."""

from typing import IO, Any

import orjson
from django.utils.functional import Promise
from rest_framework import parsers, renderers
from rest_framework.exceptions import ParseError


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], *args: Any, **kwargs: Any) -> Any:
        try:
            return orjson.loads(stream.read())
        except orjson.JSONDecodeError as error:
            raise ParseError(f"JSON: {error}") from None


class JSONRenderer(renderers.JSONRenderer):
    def render(self, data: Any, *args: Any, **kwargs: Any) -> bytes:
        options = orjson.OPT_NON_STR_KEYS | orjson.OPT_SERIALIZE_NUMPY
        return b"" if data is None else orjson.dumps(data, _as_text, options)


def _as_text(value: object) -> str:
    if not isinstance(value, Promise):
        raise TypeError
    return str(value)
