"""One installation, set up as people type it, served by both waitress and gunicorn.

gunicorn's broker accepts connections and never answers.
"""

import gzip
import http.client
import json
import re
import socket
import ssl
import sys
import time
from contextlib import ExitStack, closing
from http.cookies import SimpleCookie
from types import SimpleNamespace
from urllib.parse import quote, urlencode

import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from standardwebhooks import Webhook

from gdplanner import limits
from tests.live import neighbours
from tests.live.installation import Installation, eventually

pytestmark = [
    pytest.mark.database,
    pytest.mark.skipif(sys.platform != "linux", reason="clients use several loopback addresses"),
]

HOST, RATE = "planner.example.com", 300
TYPED = {
    "GDPLANNER_SECRET_KEY": "$" + "k3y" * 20,
    "GDPLANNER_HOSTS": f"ads.example.com , {HOST.title()}",
    "GDPLANNER_LOG_LEVEL": "warning",
    "GDPLANNER_HTTPS": "True",
    "GDPLANNER_API_RATE": f"{RATE} per hour",
    "GDPLANNER_PRIVATE_WEBHOOKS": "yes",
}
PEOPLE = """
import json
from django.contrib.auth.hashers import make_password
from gdplanner.accounts.models import User
from gdplanner.accounts.tokens import create_token
def token(name):
    user = User.objects.create(username=name, role="admin", password=make_password("right"))
    return create_token(actor=None, user=user, role="admin", expires_at=None)
print(json.dumps({name: token(name) for name in ("waitress", "gunicorn", "hooks", "loop")}))
"""
# The real hasher is slow on purpose, and these tests guess many times.
QUICK = {"DJANGO_SETTINGS_MODULE": "tests.live.quick_sign_in_settings"}


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proxied")
    pem, site = neighbours.certificate(folder), Installation(folder / "site", **TYPED, **QUICK)
    with ExitStack() as stack:
        stack.callback(site.remove)
        tokens = site.stock().ask(PEOPLE)
        silent = stack.enter_context(neighbours.black_hole())
        other = site.gunicorn(CELERY_BROKER_URL=f"redis://127.0.0.1:{silent}/0")
        servers = {"waitress": site.serve(), "gunicorn": other.wait_until_ready()}
        yield SimpleNamespace(
            site=site,
            tokens=tokens,
            **{
                name: Server(
                    server,
                    stack.enter_context(neighbours.tls_proxy(server.port, pem)),
                    pem,
                    name,
                    tokens[name],
                )
                for name, server in servers.items()
            },
        )


@pytest.fixture(params=["waitress", "gunicorn"])
def server(request, world):
    return getattr(world, request.param)


class Server:
    def __init__(self, site, proxy, pem, user, token):
        self.site, self.proxy, self.user, self.token = site, proxy, user, token
        self.trust = ssl.create_default_context(cafile=pem)

    def proxied(self, method, path, body=None, headers=(), address="127.0.0.1"):
        link = http.client.HTTPSConnection(
            "127.0.0.1", self.proxy.port, context=self.trust, source_address=(address, 0)
        )
        with closing(link):
            link.request(method, path, body, {"Host": HOST, **dict(headers)})
            answer = link.getresponse()
            answer.text = gzip.decompress(answer.read()).decode()
        return answer

    def api(self, method, route, body=None, token=None, **headers):
        headers |= {"Authorization": f"Bearer {token or self.token}"}
        headers |= {"Content-Type": "application/json"}
        answer = self.proxied(method, f"/api/v1/{route}", body and json.dumps(body), headers)
        answer.json = json.loads(answer.text or "null")
        return answer

    def enter(self, **values):
        answer = self.api("POST", "contracts/", self.site.deal(100, **values))
        assert answer.status == 201, answer.text
        return f"contracts/{answer.json['id']}/"

    def in_chunks(self, method, route, chunks, kind="application/json"):
        """As a proxy that doesn't buffer passes a request on."""
        headers = {"Authorization": f"Bearer {self.token}", "X-Forwarded-Proto": "https"}
        with closing(http.client.HTTPConnection("127.0.0.1", self.site.port)) as link:
            link.request(method, f"/api/v1/{route}", iter(chunks), headers | {"Content-Type": kind})
            answer = link.getresponse()
            return answer.status, json.loads(answer.read())

    def sign_in(self, password, address="127.0.0.1", origin=f"https://{HOST}", **headers):
        form = self.proxied("GET", "/accounts/sign-in/")
        cookie = SimpleCookie(form.headers["Set-Cookie"])["csrftoken"].value
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.text)[1]
        body = urlencode(
            {"username": self.user, "password": password, "csrfmiddlewaretoken": token}
        )
        headers |= {"Origin": origin, "Cookie": f"csrftoken={cookie}"}
        headers |= {"Content-Type": "application/x-www-form-urlencoded"}
        return self.proxied("POST", "/accounts/sign-in/", body, headers, address).status

    def new_password(self):
        return self.site.run("create_user", self.user).strip()


def test_a_secret_key_that_starts_with_a_dollar_is_the_one_used(world):
    assert not (world.site.folder / "data" / "secret-key").exists()


def test_signing_in_works_and_a_lockout_holds_one_address_until_a_reset(server):
    password = "right"
    assert server.sign_in(password) == 302
    assert server.sign_in(password, origin="https://elsewhere.example.com") == 403
    for number in range(10):  # what the client says of its own address doesn't count
        server.sign_in("wrong", "127.0.0.2", **{"X-Forwarded-For": f"127.0.1.{number}"})
    assert server.sign_in(password, "127.0.0.2") == 429
    assert server.sign_in(password, "127.0.0.3") == 302
    assert server.sign_in(server.new_password(), "127.0.0.2") == 302


def test_a_body_that_comes_in_chunks_is_read(server):
    route = server.enter()
    status, contract = server.in_chunks("PATCH", route, [b'{"goal"', b": 250}"])
    assert (status, contract["goal"]) == (200, 250)

    file = SimpleNamespace(
        name="actuals.csv", read=lambda: b"contract,date,impressions\nNobody,x,1"
    )
    form = encode_multipart(BOUNDARY, {"file": file})
    status, refusal = server.in_chunks(
        "POST", "actuals/", [form[:50], form[50:]], MULTIPART_CONTENT
    )
    assert status == 400
    assert "actuals.csv" in refusal["detail"]

    status, refusal = server.in_chunks("PATCH", route, [b" " * limits.JSON_BYTES, b'{"goal": 9}'])
    assert (status, refusal["code"]) == (413, "too_large")


def test_a_body_that_stops_before_its_last_chunk_changes_nothing(world):
    server = world.gunicorn
    route = server.enter()
    head = f"PATCH /api/v1/{route} HTTP/1.1\r\nHost: {HOST}\r\nX-Forwarded-Proto: https\r\n"
    head += f"Authorization: Bearer {server.token}\r\nContent-Type: application/json\r\n"
    with socket.create_connection(("127.0.0.1", server.site.port), 30) as link:
        link.sendall(f'{head}Transfer-Encoding: chunked\r\n\r\nb\r\n{{"goal": 9}}\r\n'.encode())
        link.shutdown(socket.SHUT_WR)
        assert link.recv(100).startswith(b"HTTP/1.1 400")
    assert server.api("GET", route).json["goal"] == 100


def test_a_tag_that_the_proxy_changed_still_matches_alone_or_in_a_list(server):
    route = server.enter()
    first = server.api("GET", route).headers["ETag"]
    assert first == 'W/"1-gzip"'
    second = server.api("PATCH", route, {"goal": 2}, **{"If-Match": first}).headers["ETag"]
    assert (
        server.api("PATCH", route, {"goal": 3}, **{"If-Match": f"{first}, {second}"}).status == 200
    )
    assert (
        server.api("PATCH", route, {"goal": 4}, **{"If-Match": f"{first}, {second}"}).status == 412
    )


def test_saves_succeed_while_the_broker_is_silent_and_their_jobs_are_done_later(world):
    # With no job waiting, the save has to ask for one.
    eventually(lambda: time.sleep(0.4) or world.waitress.api("GET", "capacity/").json["current"])
    route = world.gunicorn.enter(name="Zoë at the CAFÉ")
    assert "the broker can't be reached" in world.site.log.read_text()
    found = world.gunicorn.api("GET", f"contracts/?search={quote('ZOË café')}").json["results"]
    assert [contract["name"] for contract in found] == ["Zoë at the CAFÉ"]
    # The other server's scheduler finds the jobs in the database.
    eventually(lambda: time.sleep(0.4) or world.waitress.api("GET", route).json["quote"])


def test_the_rate_limit_is_shared_by_the_processes(world):
    headers = {"X-Forwarded-Proto": "https"}
    sites = [world.waitress.site, world.gunicorn.site]
    for site in sites:
        site.token = world.tokens["loop"]
    statuses = [sites[n % 2].request("GET", "jobs/0/", **headers)[0] for n in range(RATE + 2)]
    assert statuses == [404] * RATE + [429] * 2


def test_a_crm_registers_a_webhook_rotates_its_secret_asks_for_a_pause_and_leaves(world):
    def api(*arguments):
        return world.waitress.api(*arguments, token=world.tokens["hooks"]).json

    with neighbours.receiver() as crm:
        added = api("POST", "webhooks/", {"url": crm.url, "events": ["contract.status_changed"]})
        route = f"webhooks/{added['id']}/"
        rotated = api("POST", f"{route}rotate-secret/")
        crm.answers += [(429, {"Retry-After": "4"}), (410, {})]
        world.waitress.enter()
        eventually(lambda: len(crm.received) == 2)
        eventually(lambda: not api("GET", route)["is_active"])

    (body, headers, first), (_, _, second) = crm.received
    assert second - first >= 4
    for secret in (added["secret"], rotated["secret"]):
        assert Webhook(secret).verify(body, headers)["data"]["status"] == "candidate"
    (message,) = api("GET", "webhook-messages/?status=failed")["results"]
    assert [attempt["outcome"] for attempt in message["attempts"]] == ["HTTP 429", "HTTP 410"]
