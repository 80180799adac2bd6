from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from contracts.book.current import current_book
from delivery.exports import plan_table, unsold_table
from gdplanner.errors import InputError
from gdplanner.management.database import DatabaseCommand
from gdplanner.tables.files.writing import write_csv


class Command(DatabaseCommand):
    help = "Write the plan as whole impressions by contract, day and segment."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the CSV file to write")
        parser.add_argument("--start", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--end", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--unsold", action="store_true", help="write the unsold traffic")
        parser.add_argument("--by", metavar="ATTRIBUTE", help="sum the unsold traffic by this")

    def handle(self, *args: Any, **options: Any) -> None:
        path, period = options["file"], (options["start"], options["end"])
        if options["unsold"] or options["by"]:
            table = unsold_table(current_book(), *period, options["by"])
        else:
            table = plan_table(current_book(), *period)
        try:
            with path.open("wb") as file:
                file.writelines(write_csv(*table))
        except OSError as error:
            raise InputError(f"Can't write {path}: {error.strerror}.") from error
        self.stdout.write(f"Wrote {path}.")
