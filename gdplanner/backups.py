"""Backups that any database, and any later version of gdplanner, can restore.

A backup is gzipped JSON lines: a header that names the migrations it was made at, then for each
table a line with its name and columns followed by a list for each row, then a closing count.
"""

import base64
import gzip
import json
import zlib
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import IO, Any

from django.apps import apps as installed
from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import OperationalError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from gdplanner.errors import InputError

FORMAT = "gdplanner backup 1"

# Nothing in these needs to be kept. allauth's two stay empty.
_NOT_OURS = {"account", "socialaccount", "auth", "axes", "contenttypes", "sessions"}
_BATCH = 200


def write_backup(path: Path) -> int:
    """Returns the number of rows. The file appears whole or not at all."""
    partial, count = path.with_name(f"{path.name}.partial"), 0
    try:
        partial.touch(mode=0o600)
        with gzip.open(partial, "wt", compresslevel=3) as file, transaction.atomic():
            if connection.vendor == "postgresql":  # one moment's view of all the tables
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            migrations, apps = _as_stored()
            _write(file, {"format": FORMAT, "migrations": migrations})
            for model in _tables(apps):
                columns = [field.attname for field in model._meta.concrete_fields]
                _write(file, {"table": model._meta.label_lower, "columns": columns})
                for row in model._base_manager.order_by("pk").values_list(*columns).iterator(20):
                    _write(file, row)
                    count += 1
            _write(file, {"rows": count})
        if not count:
            raise InputError(
                "The database is empty, so nothing was written. "
                "Check GDPLANNER_DATA_DIR and DATABASE_URL."
            )
        partial.replace(path)
    except OperationalError as error:
        raise InputError(f"Can't read the database: {error}") from error
    except OSError as error:
        raise InputError(f"Can't write {path}: {error.strerror}.") from error
    finally:
        if partial.exists():
            partial.unlink()
    return count


def _as_stored() -> tuple[list[Any], Apps]:
    """Each app's last applied migration, and the models as they then were."""
    loader = MigrationExecutor(connection).loader
    applied = sorted(node for node in loader.applied_migrations if _is_ours(node[0]))
    if any(node not in loader.graph.nodes for node in applied):
        raise InputError("This database is from a later version of gdplanner. Back up with that.")
    last = list(dict(applied).items())
    return last, loader.project_state(last).apps


def restore_backup(path: Path) -> int:
    """Into an empty database: migrate to the backup's schema, load it, then migrate on."""
    try:
        with gzip.open(path, "rt") as file:
            lines = map(json.loads, file)
            header = next(lines, None)
            if not isinstance(header, dict) or header.get("format") != FORMAT:
                raise InputError(f"{path} is not a gdplanner backup.")
            apps = _migrate_to([tuple(node) for node in header["migrations"]])
            with transaction.atomic():
                count = _load(apps, lines)
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}.") from error
    except (OSError, EOFError, zlib.error, json.JSONDecodeError, UnicodeError) as error:
        raise InputError(f"{path} is damaged, or is not a backup. Nothing was restored.") from error
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    return count


def _migrate_to(targets: list[Any]) -> Apps:
    executor = MigrationExecutor(connection)
    if any(target not in executor.loader.graph.nodes for target in targets):
        raise InputError("This backup is from a later version of gdplanner. Upgrade first.")
    goes_back = any(backwards for _, backwards in executor.migration_plan(targets))
    existing = set(connection.introspection.table_names())
    used = (m for m in _tables(installed) if m._meta.db_table in existing)
    if goes_back or any(model._base_manager.exists() for model in used):
        raise InputError("The database is in use. Restore into a new data folder or database.")
    executor.migrate(targets)
    return executor.loader.project_state(targets).apps


def _load(apps: Apps, lines: Iterator[Any]) -> int:
    count, heading = 0, dict[str, Any]()
    for is_heading, group in groupby(lines, lambda line: isinstance(line, dict)):
        if is_heading:
            *_, heading = group  # the others are those of empty tables
            continue
        model = apps.get_model(heading["table"])
        fields = [model._meta.get_field(column) for column in heading["columns"]]
        while batch := list(islice(group, _BATCH)):
            values = (
                {f.attname: f.to_python(value) for f, value in zip(fields, row, strict=True)}
                for row in batch
            )
            count += len(model._base_manager.bulk_create([model(**each) for each in values]))
    if heading != {"rows": count}:
        raise EOFError
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), _tables(apps)):
            cursor.execute(statement)
    return count


def _is_ours(app_label: str) -> bool:
    return app_label not in _NOT_OURS


def _tables(apps: Apps) -> list[type[models.Model]]:
    return [model for model in apps.get_models() if _is_ours(model._meta.app_label)]


def _write(file: IO[str], line: object) -> None:
    def as_text(value: object) -> str:
        is_binary = isinstance(value, bytes | memoryview)
        return base64.b64encode(value).decode() if is_binary else str(value)  # type: ignore[arg-type]

    file.write(json.dumps(line, default=as_text) + "\n")
