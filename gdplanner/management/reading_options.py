"""The options of the commands that read contracts or actuals."""

from argparse import ArgumentParser
from typing import Any

from gdplanner.errors import InputError
from gdplanner.tables.columns.dates import DATE_ORDERS
from gdplanner.tables.contracts.answers import Answers


def add_text_options(parser: ArgumentParser) -> None:
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="for dates like 03/04/2026")
    parser.add_argument("--encoding", metavar="NAME", help="if it is not UTF-8, UTF-16 or cp1252")


def add_column_option(parser: ArgumentParser) -> None:
    about = "what a column is, such as Quantity=goal, Country=attribute:country or Size=ignore"
    parser.add_argument("--column", action="append", metavar="HEADER=ROLE", help=about)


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
