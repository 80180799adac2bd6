from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from contracts.selling.files import import_contracts
from gdplanner.management.database import DatabaseCommand
from gdplanner.management.reading_options import add_text_options, text_options
from gdplanner.tables.contracts import read_contracts


class Command(DatabaseCommand):
    help = "Store a file of candidates, or of contracts that are already signed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--booked", action="store_true", help="book them, even if oversold")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_text_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        file = read_contracts(path, path.name, **text_options(options))
        result = import_contracts(actor=None, file=file, booked=options["booked"])
        self.warn(result.warnings)
        if options["json"]:
            self.write_json(asdict(result))
        else:
            self.stdout.write(str(result))
