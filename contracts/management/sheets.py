"""What the commands that import contracts and actuals share."""

from pathlib import Path

from django.core.management.base import CommandParser

from gdplanner.engine.figures import Figures
from gdplanner.management.reading_options import add_column_option, add_text_options
from gdplanner.tables.contracts.answers import Column


def add_sheet_options(parser: CommandParser) -> None:
    parser.add_argument("file", type=Path)
    parser.add_argument("--dry-run", action="store_true", help="show the result, and store nothing")
    add_column_option(parser)
    add_text_options(parser)


def column_lines(columns: list[Column]) -> list[str]:
    return [f"Column “{column.header}”: {column.role or 'not read'}" for column in columns]


def effect_lines(before: Figures, after: Figures) -> list[str]:
    return [
        f"{name.capitalize()}: {getattr(before, name):,.0f} → {getattr(after, name):,.0f}"
        for name in ("demand", "undeliverable", "unsold")
    ]
