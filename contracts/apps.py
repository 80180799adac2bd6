from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate

_GUARDED = (("change", "UPDATE"), ("change", "DELETE"), ("contract", "DELETE"))


class ContractsConfig(AppConfig):
    name = "contracts"

    def ready(self) -> None:
        post_migrate.connect(_restore_triggers, sender=self)


def _restore_triggers(using: str, **details: Any) -> None:
    """SQLite drops the triggers of migration 0002 whenever a later one rebuilds their table."""
    connection = connections[using]
    if connection.vendor != "sqlite":
        return
    tables = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for model, event in _GUARDED:
            if (table := f"contracts_{model}") in tables:
                cursor.execute(
                    f"CREATE TRIGGER IF NOT EXISTS keep_{table}_from_{event.lower()} "
                    f"BEFORE {event} ON {table} FOR EACH ROW BEGIN "
                    "SELECT RAISE(ABORT, 'Commercial records are never altered or deleted'); END"
                )
