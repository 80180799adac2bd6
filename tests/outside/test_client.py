import time
from contextlib import suppress
from datetime import timedelta

import pytest
from django.utils import timezone
from django.utils.http import http_date

from gdplanner.outside import client
from gdplanner.outside.errors import PassingError, PermanentError, refusal
from tests.live import neighbours

HEAD = b"HTTP/1.1 200 OK\r\n"


def ask(url, **options):
    return client.request("POST", url, allow_private=True, **options)


def saying(*parts, pem=None):
    class Handler(neighbours.Quiet):
        def do_POST(self):
            with suppress(OSError):
                for part in parts:
                    self.wfile.write(part)
                    time.sleep(0.02)

    return neighbours.running(Handler, pem=pem)


def test_an_answer_is_read_up_to_a_limit():
    with saying(HEAD + b'\r\n{"a": 1}') as server:
        assert ask(server.url).checked().json() == {"a": 1}
        with pytest.raises(PermanentError, match="over 5 bytes"):
            ask(server.url, most_bytes=5)
        with pytest.raises(PermanentError, match="private or local"):
            client.request("POST", server.url)
        with pytest.raises(PermanentError, match="malformed") as raised:
            ask(server.url, headers={"Authorization": "secret\nX: y"})
        assert "secret" not in str(raised.value)


@pytest.mark.parametrize(
    "parts",
    [
        [HEAD, *[b"X"] * 500],  # it drips its headers
        [HEAD + b"\r\n", *[b"X"] * 500],  # or its body
        [HEAD + b"Content-Length: 9\r\n\r\nshort"],
        [b"no HTTP\r\n"],
        [],
    ],
)
def test_half_an_answer_is_a_passing_error(parts):
    with saying(*parts) as server, pytest.raises(PassingError):
        ask(server.url, seconds=0.3)


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_silence_is_a_passing_error(scheme):
    with neighbours.black_hole() as port, pytest.raises(PassingError):
        ask(f"{scheme}://127.0.0.1:{port}/", seconds=0.2)


def test_certificates_are_checked(tmp_path, monkeypatch):
    pem = neighbours.certificate(tmp_path)
    with neighbours.receiver(pem) as server:
        with pytest.raises(PermanentError, match="not trusted"):
            ask(server.url)
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        assert ask(server.url).status == 204


def test_statuses_are_sorted():
    assert {type(refusal(status)) for status in (408, 429, 500, 503)} == {PassingError}
    assert {type(refusal(status)) for status in (302, 400, 401, 404, 410)} == {PermanentError}


def test_retry_after_is_seconds_or_a_date_and_a_day_at_most():
    assert refusal(429, " 120").retry_after == timedelta(minutes=2)
    assert refusal(429, "9" * 500).retry_after == timedelta(days=1)
    in_an_hour = refusal(503, http_date(timezone.now().timestamp() + 3600)).retry_after
    assert in_an_hour.total_seconds() == pytest.approx(3600, abs=30)
    for header in (None, "", "soon", "-5", "0", "nan", http_date(0)):
        assert refusal(503, header).retry_after is None
