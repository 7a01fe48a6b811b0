"""The bench-curves endpoint beside an empty DRF view, over HTTP to one `aforo serve`."""

import tempfile
from functools import partial
from http.client import HTTPConnection

from benchmarks.figures import Figures, best_times
from tests.sites import Site

REQUESTS = 500
FLOWS = ",".join(f"{0.001 * step / 49:.6g}" for step in range(50))


def fetch(connection: HTTPConnection, address: str) -> None:
    for _ in range(REQUESTS):
        connection.request("GET", address)
        reply = connection.getresponse()
        assert reply.read()
        assert reply.status == 200


def main() -> None:
    figures = Figures("Bench curves at 50 flows, one client on one connection")
    addresses = {"empty": "/empty/", "curves": f"/api/v1/benches/upao/curves/?flows={FLOWS}"}
    with (
        tempfile.TemporaryDirectory() as directory,
        Site(directory, demo=False, DJANGO_SETTINGS_MODULE="benchmarks.settings") as site,
    ):
        connection = HTTPConnection("127.0.0.1", site.port)
        times = best_times({k: partial(fetch, connection, a) for k, a in addresses.items()}, 7)
    figures.show("requests a second, empty view", REQUESTS / times["empty"])
    figures.show("requests a second, five curves", REQUESTS / times["curves"])
    figures.show("share of the empty view's rate", times["empty"] / times["curves"], least=1 / 3)
    figures.exit()


if __name__ == "__main__":
    main()
