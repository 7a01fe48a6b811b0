"""A browser that costs little CPU, since it shares the machine with the site."""

import gzip
import re
import time
from collections import defaultdict
from html import unescape
from urllib.parse import urlencode

from benchmarks.links import Link

_ASSET = re.compile(r'"(/static/[^"]+)"')
_CONTROL = re.compile(r"<input\b([^>]*)>|<select\b([^>]*)>(.*?)</select>", re.S)
_ATTRIBUTE = re.compile(r'([\w-]+)(?:="([^"]*)")?')
_SELECTED = re.compile(r'<option value="([^"]*)"[^>]* selected')
_BOUNDARY = "a-boundary-that-no-sheet-has"


class Page:
    def __init__(self, status: int, location: str, text: str) -> None:
        self.status, self.location, self.text = status, location, text

    def fields(self) -> dict[str, str]:
        """What a button of its form sends."""
        found = {}
        main = self.text.partition("<main")[2].partition("</main")[0]
        for of_input, of_select, options in _CONTROL.findall(main):
            has = dict(_ATTRIBUTE.findall(of_input or of_select))
            if selected := _SELECTED.search(options):
                has["value"] = selected[1]
            if "name" in has and (has.get("type") not in ("radio", "checkbox") or "checked" in has):
                found[has["name"]] = unescape(has.get("value", ""))
        return found


class Browser:
    """Keeps cookies, fetches each asset once, and times every request under its page's name."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.cookies: dict[str, str] = {}
        self.cached: set[str] = set()
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)

    def get(self, name: str, path: str) -> Page:
        return self._request(name, path, {}, None)

    def post(self, name: str, path: str, fields: dict[str, str]) -> Page:
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        body = urlencode(fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"]})
        return self._request(name, path, kind, body.encode())

    def upload(self, name: str, path: str, content: bytes) -> Page:
        part = f"--{_BOUNDARY}\r\nContent-Disposition: form-data; name="
        head = (
            f'{part}"csrfmiddlewaretoken"\r\n\r\n{self.cookies["csrftoken"]}\r\n'
            f'{part}"file"; filename="informe.xlsx"\r\n\r\n'
        )
        kind = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
        body = head.encode() + content + f"\r\n--{_BOUNDARY}--\r\n".encode()
        return self._request(name, path, kind, body)

    def _request(self, name: str, path: str, headers: dict[str, str], body: bytes | None) -> Page:
        cookies = "; ".join(f"{key}={value}" for key, value in self.cookies.items())
        usual = {"Accept-Encoding": "gzip", "Accept-Language": "es", "Cookie": cookies}
        start = time.perf_counter()
        reply, content = self.link.exchange(path, usual | headers, body)
        self.seconds[name].append(time.perf_counter() - start)
        assert reply.status < 400, f"{name}: {path} answered {reply.status}"
        for cookie in reply.headers.get_all("Set-Cookie", ()):
            key, _, value = cookie.partition(";")[0].partition("=")
            self.cookies[key] = value
        if reply.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        page = Page(reply.status, reply.getheader("Location", ""), content.decode())
        for asset in set(_ASSET.findall(page.text.partition("</head>")[0])) - self.cached:
            self.cached.add(asset)
            assert self.link.exchange(asset, usual, None)[0].status == 200, asset
        return page
