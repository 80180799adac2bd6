from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from delivery.actuals import import_actuals
from gdplanner.management.database import DatabaseCommand
from gdplanner.management.reading_options import add_text_options, text_options
from gdplanner.tables.contracts.actuals import read_actuals


class Command(DatabaseCommand):
    help = "Store delivery by contract and day. A contract's day replaces the one stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--skip-unknown", action="store_true", help="skip rows that name no booked contract"
        )
        add_text_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        name, skip = options["file"].name, options["skip_unknown"]
        file = read_actuals(options["file"], name, **text_options(options))
        result = import_actuals(actor=None, file=file, skip_unknown=skip)
        self.warn(result.warnings)
        self.stdout.write(str(result))
