from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from forecasting.frequencies import from_mean, import_frequencies
from gdplanner.management.database import DatabaseCommand
from gdplanner.tables.traffic.frequencies import read_frequencies


class Command(DatabaseCommand):
    help = "Store how many visitors saw how many ads, which frequency caps are planned on."

    def add_arguments(self, parser: CommandParser) -> None:
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("file", type=Path, nargs="?", help="period,impressions,visitors")
        source.add_argument(
            "--ads-per-visitor", type=float, metavar="MEAN", help="in a day, if there is no table"
        )
        parser.add_argument("--encoding", help="such as cp1251")
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        if path := options["file"]:
            file = read_frequencies(path, path.name, encoding=options["encoding"])
        else:
            file = from_mean(options["ads_per_visitor"])
        table = import_frequencies(actor=None, file=file)
        self.warn(file.warnings)
        if options["json"]:
            self.write_json(table.content)
        else:
            self.stdout.write(f"Frequency caps are now planned on: {table}.")
