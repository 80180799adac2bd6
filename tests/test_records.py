import gzip
import json
import sqlite3
from contextlib import closing
from typing import Annotated, TypedDict, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from django.apps import apps

from contracts.models import Change, Snapshot, StoredQuote
from gdplanner.records import Default, RecordField, completed
from gdplanner.terms.declared import TERMS
from tests.release.reader import DATA
from tests.shop import booked, candidate, work

FIELDS = [
    f for model in apps.get_models() for f in model._meta.fields if isinstance(f, RecordField)
]


def mismatches(kind, value, place):
    """The keys that a value lacks, or has and the record doesn't declare."""
    if is_typeddict(kind):
        hints = get_type_hints(kind)
        yield from (f"{place}.{key}" for key in hints.keys() ^ value.keys())
        for key in hints.keys() & value.keys():
            yield from mismatches(hints[key], value[key], f"{place}.{key}")
    elif get_origin(kind) is list:
        for item in value:
            yield from mismatches(get_args(kind)[0], item, place)


@pytest.mark.parametrize("version", sorted(folder.name for folder in DATA.iterdir()))
def test_what_a_release_stored_has_every_key_or_a_default_for_it(version, tmp_path):
    path, found = tmp_path / "stored.sqlite3", set()
    path.write_bytes(gzip.decompress((DATA / version / "gdplanner.sqlite3.gz").read_bytes()))
    with closing(sqlite3.connect(path)) as database:
        stored = database.execute(
            "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"
        ).fetchall()
        for field in FIELDS:
            if (table := field.model._meta.db_table, field.column) in stored:
                query = f'SELECT "{field.column}" FROM {table} WHERE "{field.column}" IS NOT NULL'
                for (text,) in database.execute(query).fetchall():
                    value = completed(field.record, json.loads(text))
                    found |= set(mismatches(field.record, value, str(field)))
                    if field.model is Change and field.name == "after":
                        found |= TERMS.keys() - value.keys()
    assert len(FIELDS) >= 10
    assert found == set()


@pytest.mark.usefixtures("stocked")
def test_what_is_stored_now_has_the_declared_keys():
    booked(15_000, "country=US")
    candidate(9000, "country=US")
    work()
    for model, name in ((StoredQuote, "figures"), (Snapshot, "report")):
        field, row = model._meta.get_field(name), model.objects.latest("pk")
        assert list(mismatches(field.record, getattr(row, name), name)) == []


@pytest.mark.usefixtures("stocked")
def test_an_entry_from_before_a_term_existed_has_its_default(api, browse):
    entry = candidate(100).changes.get()
    old = {key: value for key, value in entry.after.items() if key not in ("pacing", "cpm")}
    Change.objects.create(contract=entry.contract, action="edit", before=old, after=entry.after)
    before = api.get("/api/v1/changes/").json()["results"][-1]["before"]
    assert (before["pacing"], before["cpm"]) == ("even", "0.0000")
    assert "0.00</span> → 5.00" in browse("viewer").get("/contracts/log/").text


class Inner(TypedDict):
    tags: Annotated[list[str], Default([])]


class Outer(TypedDict):
    rows: list[Inner]
    best: Annotated[Inner | None, Default(None)]


def test_defaults_are_filled_in_at_any_depth_and_never_shared():
    read = completed(Outer, {"rows": [{}, {}, {"tags": ["a"]}]})
    assert read == {"rows": [{"tags": []}, {"tags": []}, {"tags": ["a"]}], "best": None}
    assert read["rows"][0]["tags"] is not read["rows"][1]["tags"]
    assert completed(Outer, {"rows": [], "best": {}})["best"] == {"tags": []}
