"""Matching a table's columns to the fields that a reader wants."""

from collections.abc import Mapping, Sequence

from gdplanner.errors import InputError
from gdplanner.tables.files.words import key

# For each field, the keys of the headers that may stand for it, the best first.
Spellings = Mapping[str, Sequence[str]]


def spelled(names: str) -> list[str]:
    return [name.strip() for name in names.split(",")]


def fields_named(headers: Sequence[str], spellings: Spellings) -> set[str]:
    keys = set(map(key, headers))
    return {field for field, names in spellings.items() if keys.intersection(names)}


def find_fields(headers: Sequence[str], spellings: Spellings) -> dict[str, int]:
    keys = [key(header) for header in headers]
    columns = {}
    for field, names in spellings.items():
        if name := next((name for name in names if name in keys), None):
            if keys.count(name) > 1:
                raise InputError(f"More than one column is called “{name}”. Rename all but one.")
            columns[field] = keys.index(name)
    return columns
