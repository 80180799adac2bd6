"""Triggers that keep the change log as it was written, and contracts from being deleted.

SQLite drops a table's triggers when a migration rebuilds the table. Such a migration must make
them again; a test notices if it doesn't.
"""

from typing import Any

from django.db import migrations

GUARDED = [
    ("contracts_change", "UPDATE"),
    ("contracts_change", "DELETE"),
    ("contracts_contract", "DELETE"),
]
MESSAGE = "Commercial records are never altered or deleted"


def add_triggers(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "sqlite":
        refusal = f"BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
    else:
        editor.execute(
            "CREATE FUNCTION keep_records() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            f"RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END $$"
        )
        refusal = "EXECUTE FUNCTION keep_records()"
    for table, event in GUARDED:
        editor.execute(
            f"CREATE TRIGGER keep_{table}_from_{event.lower()} "
            f"BEFORE {event} ON {table} FOR EACH ROW {refusal}"
        )


class Migration(migrations.Migration):
    dependencies = [("contracts", "0001_initial")]
    operations = [migrations.RunPython(add_triggers)]
