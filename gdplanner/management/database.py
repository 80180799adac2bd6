"""Commands that use the database."""

from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from gdplanner.management.base import PlainCommand


class DatabaseCommand(PlainCommand):
    """Creates or migrates the database first."""

    def execute(self, *args: Any, **options: Any) -> Any:
        with FileLock(settings.DATA_DIR / "migrate.lock"):
            try:
                executor = MigrationExecutor(connection)
            except OperationalError as error:
                raise CommandError(f"Can't open the database: {error}") from error
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                call_command("migrate", interactive=False, verbosity=0)
        return super().execute(*args, **options)
