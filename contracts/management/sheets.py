"""What the commands that import contracts and actuals share."""

from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from gdplanner.engine.figures import Figures
from gdplanner.errors import InputError
from gdplanner.management.reading_options import add_text_options
from gdplanner.tables.contracts.answers import Answers, Column


def add_sheet_options(parser: CommandParser) -> None:
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="show the result, and store nothing")
    parser.add_argument(
        "--column",
        action="append",
        metavar="HEADER=ROLE",
        help="what a column is, or HEADER=ignore. It is remembered for files with these headers",
    )
    add_text_options(parser)


def stated_answers(options: dict[str, Any]) -> Answers:
    columns = {}
    for stated in options["column"] or ():
        header, equals, role = stated.rpartition("=")
        if not equals:
            raise InputError(f"Write --column as HEADER=ROLE, not “{stated}”.")
        kind, colon, name = role.strip().partition(":")
        columns[header] = kind.lower().replace(" ", "_") + colon + name
    signed = dict.fromkeys(options.get("signed") or (), True)
    signed |= dict.fromkeys(options.get("not_signed") or (), False)
    return Answers(columns, signed, options["date_order"])


def column_lines(columns: list[Column]) -> list[str]:
    return [f"Column “{column.header}”: {column.role or 'not read'}" for column in columns]


def effect_lines(before: Figures, after: Figures) -> list[str]:
    return [
        f"{name.capitalize()}: {getattr(before, name):,.0f} → {getattr(after, name):,.0f}"
        for name in ("demand", "undeliverable", "unsold")
    ]
