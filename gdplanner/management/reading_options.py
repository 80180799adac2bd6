"""The options of the commands that read contracts or actuals."""

from argparse import ArgumentParser

from gdplanner.tables.columns.dates import DATE_ORDERS


def add_text_options(parser: ArgumentParser) -> None:
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="for dates like 03/04/2026")
    parser.add_argument("--encoding", metavar="NAME", help="if it is not UTF-8, UTF-16 or cp1252")
