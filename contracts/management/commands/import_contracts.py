from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser

from contracts.management.sheets import (
    add_sheet_options,
    column_lines,
    effect_lines,
)
from contracts.models import SheetImport
from contracts.selling.files import Imported, import_contracts, preview_contracts
from contracts.selling.sheets import drafts
from contracts.selling.sheets.changes import Changes, Rulings
from gdplanner.management.database import DatabaseCommand
from gdplanner.management.reading_options import stated_answers
from gdplanner.tables.contracts.answers import Column
from gdplanner.tables.contracts.reader import ContractSheets


class Command(DatabaseCommand):
    help = "Store a file of candidates, or of contracts that are already signed."

    def add_arguments(self, parser: CommandParser) -> None:
        add_sheet_options(parser)
        parser.add_argument("--booked", action="store_true", help="book them, even if oversold")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        for flag, what in (("--signed", "is signed"), ("--not-signed", "is to be skipped")):
            about = f"a status, or a type of line, that {what}. It is remembered too"
            parser.add_argument(flag, action="append", metavar="WORD", help=about)
        parser.add_argument(
            "--overwrite", action="store_true", help="in a conflict, the row replaces the contract"
        )
        parser.add_argument(
            "--add-conflicting", action="store_true", help="in a conflict, the row is another deal"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path, booked, stated = options["file"], options["booked"], stated_answers(options)
        sheets = ContractSheets(path, path.name, options["encoding"])
        record = drafts.new_record(None, SheetImport.Kind.CONTRACTS, path.name)
        self.warn(drafts.recall(record, sheets.headers, stated))
        file = sheets.read(record.answers, signed_only=booked)
        rulings = Rulings(options["overwrite"], options["add_conflicting"])
        if options["dry_run"]:
            changes = preview_contracts(actor=None, file=file, booked=booked, rulings=rulings)
            self.show(changes, sheets.describe(record.answers)[0], as_json=options["json"])
            return
        result = import_contracts(
            actor=None, file=file, booked=booked, rulings=rulings, record=record
        )
        self.warn(result.warnings)
        if options["json"]:
            self.write_json(asdict(result))
        else:
            self.stdout.write(str(result))

    def show(self, changes: Changes, columns: list[Column], *, as_json: bool) -> None:
        result, (before, after) = Imported.of(changes), changes.figures()
        lines = sorted(changes.lines, key=lambda line: line.row)
        self.warn(result.warnings)
        if as_json:
            rows = [{"row": each.row, "name": each.name, "outcome": each.outcome} for each in lines]
            roles = {column.header: column.role for column in columns}
            effect = {"before": asdict(before), "after": asdict(after)}
            self.write_json(asdict(result) | {"columns": roles, "rows": rows} | effect)
            return
        said = [" ".join([f"Row {e.row}, “{e.name}”: {e.outcome}.", *e.notes]) for e in lines]
        closing = f"Nothing was stored. Without --dry-run: {result}"
        self.stdout.write(
            "\n".join([*column_lines(columns), *said, *effect_lines(before, after), closing])
        )
