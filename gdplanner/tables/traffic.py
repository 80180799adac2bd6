"""Reading a traffic history or a forecast."""

from dataclasses import dataclass, replace

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError
from gdplanner.tables.counts import check_counts, count_mark, to_floats
from gdplanner.tables.dated import are_notes, are_totals, date_columns, row_days, sample
from gdplanner.tables.days import NO_DAY, NOT_A_DATE, check_time_zone
from gdplanner.tables.layout import Layout, find_layout
from gdplanner.tables.numbers import Mark, decimal_mark
from gdplanner.tables.problems import Problems, naming, quote
from gdplanner.tables.table import Table
from gdplanner.tables.tally import tally
from gdplanner.tables.totals import check_total_column, check_total_rows, find_subtotals
from gdplanner.tables.traffic_table import find_traffic_table
from gdplanner.tables.unpack import Source

MOST_ADS_PER_VIEW = 1_000  # a visit has many pages, and a log may be a sample


@dataclass(frozen=True)
class TrafficOptions:
    """What the person states about a file. Whatever is None is detected."""

    count: str | None = None
    attributes: tuple[str, ...] | None = None
    date_order: str | None = None  # "dmy" or "mdy"
    encoding: str | None = None
    time_zone: str = "UTC"  # a timestamp with an offset goes to this zone's day
    ads_per_view: float = 1.0  # every count is multiplied by it


@dataclass(frozen=True)
class TrafficFile:
    traffic: Traffic
    count_column: str | None  # None for a raw log, or for one column per segment
    skipped: int  # rows that are neither empty, nor the header, nor traffic
    warnings: tuple[str, ...]


def read_traffic(
    source: Source,
    name: str,
    options: TrafficOptions = TrafficOptions(),
) -> TrafficFile:
    with naming(name):
        check_time_zone(options.time_zone)
        _check_ads_per_view(options.ads_per_view)
        table, warnings = find_traffic_table(
            source, options.encoding, options.count, options.attributes or ()
        )
        return _read(table, options, warnings)


def _check_ads_per_view(factor: float) -> None:
    if not 0 < factor <= MOST_ADS_PER_VIEW:
        raise InputError(
            f"Ads per view must be above 0 and at most {MOST_ADS_PER_VIEW:,}, not {factor:g}."
        )


def _read(table: Table, options: TrafficOptions, warnings: list[str]) -> TrafficFile:
    problems = Problems(table.grid)
    dates = date_columns(table)
    days = row_days(table, dates[0], options.date_order, options.time_zone)
    dated = days != NO_DAY
    body, undated, days = table.keep(dated), table.keep(~dated), days[dated]
    undated = undated.keep(~are_notes(undated))
    if not len(body):
        problems.flag(undated, np.ones(len(undated), np.bool_), dates[0], NOT_A_DATE)
        problems.raise_any()
        raise InputError(f"No row has a date in column {table.title(dates[0])}.")

    layout = find_layout(body, dates, options.count, options.attributes)
    totals = are_totals(undated, [dates[0], *layout.attributes])
    problems.flag(undated, ~totals, dates[0], NOT_A_DATE)
    problems.flag_overflow(body)
    mark = _decimal_mark(body, layout, dates[0])
    counts = _read_counts(body, layout, mark, problems)
    problems.raise_any()

    subtotals = find_subtotals([body.column(column) for column in layout.attributes], counts)
    if subtotals.all():
        raise InputError("Every row is a total.")
    if subtotals.any():
        first = table.grid.place(body.rows[subtotals][0])
        warnings.append(f"Left out {subtotals.sum():,} rows of subtotals, the first in {first}.")
        body, days, counts = body.keep(~subtotals), days[~subtotals], counts[~subtotals]

    traffic, doubts = tally(body, layout, days, counts)
    warnings += [*layout.warnings, *doubts]
    if layout.counts:
        warnings += check_total_rows(undated.keep(totals), layout.counts, mark, counts.sum())
    if layout.row_total is not None:
        warnings += check_total_column(body, layout.row_total, mark, counts.sum(axis=1))
    return TrafficFile(
        replace(traffic, counts=traffic.counts * options.ads_per_view),
        count_column=table.headers[layout.counts[0]] if len(layout.counts) == 1 else None,
        skipped=int(np.count_nonzero(table.grid.filled_per_row)) - len(body) - 1,
        warnings=tuple(warnings),
    )


def _decimal_mark(table: Table, layout: Layout, date_column: int) -> Mark:
    """Where the counts leave 1.234 open, semicolons or dates with points make it a thousand."""
    continental = table.grid.separator == ";" or bool(
        sample(table).column(date_column).matches(r"^\d\d?\.\d\d?\.").any()
    )
    texts = table.columns(layout.counts).texts
    doubtful = texts.filter(texts.str.contains(r"^\d+\.\d{3}$"))
    if len(doubtful) and not continental and not decimal_mark(texts):
        layout.warnings.append(
            f"Counts like {quote(doubtful.sort()[0])} were read as decimals. "
            "If the point separates thousands, save the file without it."
        )
    return count_mark(table, layout.counts, may_be_fractional=not continental)


def _read_counts(body: Table, layout: Layout, mark: Mark, problems: Problems) -> Floats:
    """By [row, count column]."""
    if not layout.counts:
        return np.ones((len(body), 1))
    counts = to_floats(body, layout.counts, mark)
    if layout.across:  # a pivot table leaves a cell empty where there was no traffic
        counts[~body.columns(layout.counts).filled()] = 0
    for index, column in enumerate(layout.counts):
        check_counts(body, column, counts[:, index], problems)
    return counts
