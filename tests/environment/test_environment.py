import logging

import pytest
import yaml
from django.core.exceptions import ImproperlyConfigured

from gdplanner.environment import services, values
from tests.live.installation import ROOT


@pytest.fixture
def read(monkeypatch):
    def typed(reader, text):
        monkeypatch.setenv("SETTING", text)
        return reader("SETTING", "1/day") if reader is values.rate else reader("SETTING")

    return typed


@pytest.mark.parametrize(
    ("reader", "text", "value"),
    [
        (values.flag, " Yes ", True),
        (values.flag, '"true"', True),
        (values.flag, "OFF", False),
        (values.flag, "", False),
        (values.log_level, "info ", logging.INFO),
        (values.log_level, "Warn", logging.WARNING),
        (values.log_level, "", logging.WARNING),
        (values.rate, "1,000 / Min", "1000/minute"),
        (values.rate, "", "1/day"),
        (values.whole_number, "0", 0),
        (values.hosts, " a.com, B.com  c.com.,", [("a.com", ""), ("b.com", ""), ("c.com", "")]),
        (values.hosts, "https://a.com:8443/", [("a.com", ":8443")]),
        (values.hosts, "*.a.com,*,[::1]", [(".a.com", ""), ("*", ""), ("[::1]", "")]),
        (values.hosts, "bücher.example", [("xn--bcher-kva.example", "")]),
    ],
)
def test_values_as_people_type_them(read, reader, text, value):
    assert read(reader, text) == value


@pytest.mark.parametrize(
    "reader", [values.flag, values.log_level, values.rate, values.whole_number, values.hosts]
)
def test_what_can_not_be_read_is_never_taken_for_the_default(read, reader):
    with pytest.raises(ImproperlyConfigured, match="SETTING is “a/b”, but must be"):
        read(reader, "a/b")


def test_each_host_is_an_origin_for_forms(read):
    origins = values.https_origins(read(values.hosts, "a.com:443 b.com:8443 .c.com *"))
    assert origins == ["https://a.com", "https://b.com:8443", "https://*.c.com"]


def database(url):
    return services.database(url, embedded=None, seconds=9)


@pytest.mark.parametrize("password", ["p@ss", "a/b#c?d", "@:[x]", "$a+b c", "100%", "12/x", "é;,"])
@pytest.mark.parametrize("query", ["", "?sslmode=require&application_name=a@b"])
def test_a_password_may_be_pasted_into_a_url(password, query):
    found = database(f"postgres://me:{password}@db:6432/plans{query}")
    assert [found[key] for key in ("PASSWORD", "HOST", "PORT", "NAME")] == [
        password,
        "db",
        6432,
        "plans",
    ]


def test_urls_that_are_already_right_keep_their_meaning():
    assert database("postgres://me:p%40ss@db/plans")["PASSWORD"] == "p@ss"
    found = database("postgres://db:5432/plans?user=me@corp&connect_timeout=30")
    assert (found["HOST"], found["OPTIONS"]["user"]) == ("db", "me@corp")
    assert found["OPTIONS"]["connect_timeout"] == 30
    assert database("sqlite:////srv/a.db")["NAME"] == "/srv/a.db"
    assert services.broker("redis://host:6379/2")[0] == "redis://host:6379/2"


@pytest.mark.parametrize(
    ("reader", "url"),
    [
        (database, "me:secret@db/plans"),
        (database, "postgress://me:secret@db/plans"),
        (database, "postgres://me:secret@db:port/plans"),
        (services.broker, ":secret@host:6379"),
        (services.broker, "rediss://:secret@host?ssl_cert_reqs=maybe"),
        (services.broker, "sentinel://:secret@host?master=main"),
    ],
)
def test_a_bad_url_is_explained_and_not_repeated(reader, url):
    with pytest.raises(ImproperlyConfigured, match="must look like") as raised:
        reader(url)
    assert "secret" not in str(raised.value)


def test_compose_keeps_the_password_out_of_the_url():
    environment = yaml.safe_load((ROOT / "compose.yaml").read_text())["x-gdplanner"]["environment"]
    assert database(environment["DATABASE_URL"])["PASSWORD"] == ""
    assert "POSTGRES_PASSWORD" in environment["PGPASSWORD"]
