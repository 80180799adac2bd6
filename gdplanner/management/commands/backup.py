from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from gdplanner.backups import write_backup
from gdplanner.management.base import PlainCommand


class Command(PlainCommand):
    # It must not create or migrate the database: that would back up an empty or a changed one.
    help = "Write everything that is stored to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Wrote {write_backup(options['file']):,} rows to {options['file']}.")
