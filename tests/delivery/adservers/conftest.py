import socket

import pytest

from delivery.adservers.ad_manager import api, reports
from delivery.adservers.ad_manager.stand_in.server import StandIn
from tests.delivery.adservers.network import small_network


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """Any other host is refused before it is looked up, and fails the test."""
    look_up, strays = socket.getaddrinfo, []

    def checked(host, *rest, **options):
        if host not in ("127.0.0.1", "localhost"):
            strays.append(host)
            raise OSError("Tests stay on loopback.")
        return look_up(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", checked)
    yield
    assert strays == []


@pytest.fixture
def stand_in(clock, monkeypatch):
    monkeypatch.setattr(api, "WAITS", (0, 0))
    monkeypatch.setattr(reports, "FIRST_POLL", 0)
    with StandIn(small_network()) as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        yield server


@pytest.fixture
def there(stand_in):
    return stand_in.network
