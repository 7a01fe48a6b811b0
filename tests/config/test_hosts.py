import socket
from types import SimpleNamespace

import psutil
import pytest


@pytest.fixture
def interfaces(monkeypatch, settings):
    """A Debian laptop's, by name. `eth0` is down."""
    settings.ALLOWED_HOSTS = ["localhost"]
    found = {"lo": ["127.0.0.1"], "eth0": ["192.0.2.9"]}

    def addresses():
        return {
            name: [
                SimpleNamespace(address=a, family=socket.AF_INET6 if ":" in a else socket.AF_INET)
                for a in own
            ]
            for name, own in found.items()
        }

    monkeypatch.setattr(psutil, "net_if_addrs", addresses)
    monkeypatch.setattr(
        psutil,
        "net_if_stats",
        lambda: {name: SimpleNamespace(isup=name != "eth0") for name in found},
    )
    monkeypatch.setattr(socket, "gethostname", lambda: "Lab-PC.example")
    return found


def test_an_address_works_from_the_moment_that_the_machine_has_it(client, interfaces):
    def statuses(*hosts):
        return [client.get("/health/", HTTP_HOST=f"{host}:8000").status_code for host in hosts]

    assert statuses("198.51.100.7", "[2001:db8::7]", "192.0.2.9") == [400, 400, 400]
    interfaces["wlan0"] = ["198.51.100.7", "2001:db8::7", "fe80::7%wlan0"]
    assert statuses("198.51.100.7", "[2001:db8::7]", "198.51.100.8") == [200, 200, 400]
    assert statuses("lab-pc", "Lab-PC.local", "lab-pc.example", "lab-pc.other.example") == [
        200,
        200,
        200,
        400,
    ]


def test_a_refused_host_is_told_what_to_set(client, interfaces, caplog):
    reply = client.get("/", HTTP_HOST="aforo.example.edu:8000", HTTP_ACCEPT_LANGUAGE="es")
    assert reply.status_code == 400
    assert "«aforo.example.edu» al ajuste AFORO_ALLOWED_HOSTS" in reply.text
    assert [
        (r.levelname, "AFORO_ALLOWED_HOSTS" in r.message)
        for r in caplog.records
        if r.name == "config.refusals"
    ] == [("WARNING", True)]
    assert "AFORO_ALLOWED_HOSTS" in client.get("/api/v1/", HTTP_HOST="a.example").json()["detail"]
    assert "<b>" not in client.get("/", HTTP_HOST="<b>x</b>").text


def test_the_page_of_a_refused_host_can_load_its_stylesheet(interfaces, settings, client):
    settings.WHITENOISE_USE_FINDERS = settings.WHITENOISE_AUTOREFRESH = True
    assert client.get("/static/css/aforo.css", HTTP_HOST="a.example").status_code == 200
