"""The options of every command that reads traffic."""

from argparse import ArgumentParser
from typing import Any

from gdplanner.tables.dates import DATE_ORDERS
from gdplanner.tables.layout import COUNT_ROWS
from gdplanner.tables.traffic import TrafficOptions


def add_traffic_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("overruling what is detected in the file")
    group.add_argument(
        "--count",
        metavar="COLUMN",
        help=f'the column that counts impressions, or "{COUNT_ROWS}" if each row is one',
    )
    group.add_argument("--attributes", metavar="A,B", help="the columns that contracts may target")
    group.add_argument("--date-order", choices=DATE_ORDERS, help="how to read 03/04/2026")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1251")


def traffic_options(options: dict[str, Any]) -> TrafficOptions:
    attributes = options["attributes"]
    if attributes is not None:
        attributes = tuple(filter(None, map(str.strip, attributes.split(","))))
    return TrafficOptions(options["count"], attributes, options["date_order"], options["encoding"])
