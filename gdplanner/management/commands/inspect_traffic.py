from dataclasses import asdict, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.core.management.base import CommandParser

from gdplanner.engine.forecast.sense import future_warnings
from gdplanner.management.base import PlainCommand
from gdplanner.management.traffic_options import add_time_zone, add_traffic_options, traffic_options
from gdplanner.tables.traffic import TrafficFile, read_traffic

_VALUES_SHOWN = 5


class Command(PlainCommand):
    help = "Show how a traffic file is read, without storing it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a CSV, TSV or XLSX file, plain or compressed")
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_time_zone(parser)
        add_traffic_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        file = read_traffic(options["file"], str(options["file"]), traffic_options(options))
        dates, today = file.traffic.dates, datetime.now(ZoneInfo(options["time_zone"])).date()
        if dates[0] < today - timedelta(1):  # a file that starts about now is a forecast
            file = replace(file, warnings=(*file.warnings, *future_warnings(dates, today)))
        self.warn(file.warnings)
        if options["json"]:
            self.write_json(_summary(file))
        else:
            self.stdout.write(_description(file))


def _summary(file: TrafficFile) -> dict[str, Any]:
    traffic = file.traffic
    total = round(float(traffic.counts.sum()), 6)
    return {
        "total": int(total) if total.is_integer() else total,
        "first_date": traffic.dates[0].isoformat(),
        "last_date": traffic.dates[-1].isoformat(),
        "days": len(traffic.dates),
        "attributes": list(traffic.segments.attributes),
        "segments": len(traffic.segments),
        "count_column": file.count_column,
        "skipped": file.skipped,
        "skipped_rows": [asdict(row) for row in file.skipped_rows],
        "columns": [asdict(column) for column in file.columns],
        "warnings": list(file.warnings),
    }


def _description(file: TrafficFile) -> str:
    summary, segments = _summary(file), file.traffic.segments
    source = f" (column “{file.count_column}”)" if file.count_column else ""
    lines = [
        f"Impressions   {summary['total']:,}{source}",
        f"Dates         {summary['first_date']} to {summary['last_date']}",
        f"Segments      {summary['segments']:,}",
        f"Skipped rows  {file.skipped:,}",
        *(f"  {row.place}, {row.reason}: {row.text}" for row in file.skipped_rows),
        f"Attributes    {len(segments.attributes)}",
    ]
    for name, values in zip(segments.attributes, segments.values, strict=True):
        more = f" and {len(values) - _VALUES_SHOWN:,} more" if len(values) > _VALUES_SHOWN else ""
        lines.append(f"  {name}: {' | '.join(values[:_VALUES_SHOWN])}{more}")
    return "\n".join(lines)
