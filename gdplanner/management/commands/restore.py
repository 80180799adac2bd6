from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from gdplanner.backups import restore_backup
from gdplanner.management.base import PlainCommand


class Command(PlainCommand):
    help = "Load a backup into an empty installation, on SQLite or PostgreSQL."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Restored {restore_backup(options['file']):,} rows.")
