"""What happens to a request before and after its view. tests/live has the real servers."""

import io

import pytest
from django.db import OperationalError

from gdplanner.api import authentication
from gdplanner.web import bodies
from gdplanner.web.proxies import as_the_client_sent_it

HOSTS = {"PUBLIC_HOSTS": [("a.example", "")]}


@pytest.mark.parametrize(
    ("setup", "peer", "chain", "client"),
    [
        ({}, "127.0.0.1", "192.0.2.1", "127.0.0.1"),
        (HOSTS, "192.0.2.9", "192.0.2.1", "192.0.2.9"),
        (HOSTS, "127.0.0.1", "192.0.2.7, 192.0.2.1:5000", "192.0.2.1"),
        ({"HTTPS": True}, "192.0.2.9", "[2001:db8::1]:5000", "2001:db8::1"),
        ({"HTTPS": True}, "192.0.2.9", "unknown", "192.0.2.9"),
        ({"HTTPS": True, "PROXIES": 0}, "192.0.2.9", "192.0.2.1", "192.0.2.9"),
        ({"PROXIES": 2}, "192.0.2.9", "192.0.2.7, 192.0.2.1, 192.0.2.8", "192.0.2.1"),
    ],
)
def test_only_a_known_proxy_names_the_client(rf, settings, setup, peer, chain, client):
    for name, value in setup.items():
        setattr(settings, name, value)
    request = rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=chain)
    assert as_the_client_sent_it(lambda seen: seen.META["REMOTE_ADDR"])(request) == client


def test_a_body_of_no_stated_length_is_cut_past_the_limit_or_refused(monkeypatch):
    monkeypatch.setattr(bodies, "LONGEST_BODY", 2**17)
    measure, statuses = bodies.measuring_bodies(lambda seen, _: int(seen["CONTENT_LENGTH"])), []
    environ = {"wsgi.input": io.BytesIO(bytes(2**20)), "HTTP_TRANSFER_ENCODING": "chunked"}
    assert 2**17 < measure(environ | {"wsgi.input_terminated": True}, None) < 2**18
    measure(environ, lambda status, _: statuses.append(status))
    assert statuses == ["411 Length Required"]


def test_a_database_that_goes_in_mid_request_gives_503(api, monkeypatch):
    def lose(*_):
        raise OperationalError

    monkeypatch.setattr(authentication, "use_token", lose)
    answer = api.get("/api/v1/contracts/")
    assert (answer.status_code, answer.json()["code"]) == (503, "unavailable")
    assert answer["Retry-After"] == "10"


def test_a_wrong_host_is_explained_to_a_program(api):
    answer = api.get("/api/v1/contracts/", headers={"Host": "other.example"})
    assert (answer.status_code, "GDPLANNER_HOSTS" in answer.json()["detail"]) == (400, True)
