"""How a table gives its traffic: in a count column, in a column per segment, or a row at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from gdplanner.errors import InputError
from gdplanner.tables.columns.counts import (
    best_counts,
    count_mark,
    find_column,
    require_column,
    to_floats,
)
from gdplanner.tables.columns.dated import sample
from gdplanner.tables.columns.days import has_event_times
from gdplanner.tables.files import words
from gdplanner.tables.files.questions import Question
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.attributes import (
    ASK_ATTRIBUTES,
    check_attribute_count,
    detect_attributes,
)
from gdplanner.tables.traffic.kinds import Kind, column_kinds

COUNT_ROWS = "rows"  # given as the count column, it declares a raw log

_COUNT_OR_NONE = r"^(?:[\d.,'’\s]*|[-–—])$"
_ASK_COUNT = (
    "Name the count column (--count on the command line), "
    f"or give “{COUNT_ROWS}” for it if each row is one impression."
)


@dataclass
class Layout:
    kinds: dict[int, Kind]
    attributes: list[int] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)  # none in a raw log
    across: str | None = None  # with a column per segment, the attribute that the headers give
    row_total: int | None = None  # and the column that adds those up
    warnings: list[str] = field(default_factory=list)

    def of_kind(self, *kinds: Kind) -> list[int]:
        """The columns of these kinds that have no other use."""
        used = {*self.attributes, *self.counts, self.row_total}
        return [
            column for column, kind in self.kinds.items() if kind in kinds and column not in used
        ]


def find_layout(
    table: Table, dates: list[int], count: str | None, attributes: tuple[str, ...] | None
) -> Layout:
    """`count` and `attributes` are what the person stated. The rest is detected, or refused."""
    layout = Layout(column_kinds(table, dates))
    stated = {name: find_column(table, name) for name in attributes or ()}
    layout.attributes = list(dict.fromkeys(c for c in stated.values() if c is not None))
    if not count:
        measures = [column for column, kind in layout.kinds.items() if kind is Kind.MEASURE]
        _refuse_as_attributes(table, layout, best_counts(table, measures))
        _detect_counts(table, layout, dates[0], attributes is not None)
    elif count.casefold() != COUNT_ROWS or find_column(table, count) is not None:
        layout.counts = [require_column(table, count, "count")]

    unmatched = [name for name, column in stated.items() if column is None]
    if layout.across and unmatched:
        layout.across = words.attribute_name(unmatched.pop(0))
    for name in unmatched:
        require_column(table, name, "attributes")
    _refuse_as_attributes(table, layout, [*layout.counts, dates[0]])
    if attributes is None:
        if not count and not layout.counts:
            _ask_attributes_of_a_wide_log(table, layout)
        _detect_attributes(table, layout)
    check_attribute_count(table, layout.attributes, spare=layout.across is not None)
    return layout


def _refuse_as_attributes(table: Table, layout: Layout, columns: list[int]) -> None:
    if twice := sorted({*layout.attributes} & {*columns}):
        raise InputError(
            f"Column {table.titles(twice)} is the date or the count, not an attribute."
        )


def _ask_attributes_of_a_wide_log(table: Table, layout: Layout) -> None:
    if layout.of_kind(Kind.NUMBER, Kind.MEASURE):
        raise Question(
            "This looks like a raw log, with one row per impression and columns that are not "
            f"attributes. {ASK_ATTRIBUTES} If it is not, name the count column (--count).",
            option="attributes",
            choices=table.names(layout.of_kind(Kind.LABEL, Kind.NUMBER)),
        )


def _detect_attributes(table: Table, layout: Layout) -> None:
    # In a log, any number tells rows apart, so only names can show that it is an attribute.
    kinds = Kind if layout.counts else [Kind.LABEL]
    unused = {column: layout.kinds[column] for column in layout.of_kind(*kinds)}
    layout.attributes = detect_attributes(table, unused)
    unnamed = [
        column
        for column in layout.of_kind(Kind.OTHER)
        if not table.headers[column] and table.column(column).matches(r"\pL").any()
    ]
    if unnamed:
        layout.warnings.append(f"Column {table.titles(unnamed)} has no header, and was left out.")
    if numbers := layout.of_kind(Kind.NUMBER):
        layout.warnings.append(
            f"The numbers in {table.titles(numbers)} were taken for measures, and left out. "
            "If they are attributes, name all the attributes (--attributes on the command line)."
        )


def _detect_counts(table: Table, layout: Layout, date: int, attributes_stated: bool) -> None:
    measures, numbers = layout.of_kind(Kind.MEASURE), layout.of_kind(Kind.NUMBER)
    named = best_counts(table, measures)
    if not named and _is_log(table, date, measures + numbers, attributes_stated):
        layout.warnings.append("There is no count column, so each row counts as one impression.")
    elif _sum_to_total(table, layout, date) or (
        len(numbers) > 1 and _spread_across(table, layout, named, date)
    ):
        layout.across = "segment"
    elif len(named) == 1:
        layout.counts = named
        rivals = [c for c in layout.of_kind(Kind.MEASURE) if best_counts(table, [c])]
        if rivals:
            layout.warnings.append(
                f"The counts are from {table.titles(named)}, not {table.titles(rivals)}. "
                "To change that, name the count column (--count on the command line)."
            )
    elif not named and len(numbers) == 1:
        layout.counts = numbers
        layout.warnings.append(f"Column {table.titles(numbers)} was taken to count impressions.")
    else:
        amounts = sorted(measures + numbers)
        raise Question(
            f"It isn't clear which column counts impressions: {table.titles(named or amounts)}. "
            + _ASK_COUNT,
            option="count",
            choices=[*table.names(dict.fromkeys(named + amounts)), COUNT_ROWS],
        )


def _is_log(table: Table, date: int, amounts: list[int], attributes_stated: bool) -> bool:
    rows = sample(table)
    if has_event_times(rows.column(date)):
        return True
    # A log may mark its clicks with 0 and 1.
    if not rows.columns(amounts).matches("^[01]?$").all():
        return False
    if attributes_stated or len(np.unique(table.whole_rows().codes, axis=0)) < len(table):
        return True
    raise Question(
        f"No column counts impressions, page views or visits. {_ASK_COUNT}",
        option="count",
        choices=[*table.names(amounts), COUNT_ROWS],
    )


def _sum_to_total(table: Table, layout: Layout, date: int) -> bool:
    """Columns that add up to a “Total” are segments, even if they are called “Site” or “Time”."""
    totals = _total_columns(table, layout.of_kind(Kind.MEASURE, Kind.NUMBER))
    if not totals:
        return False
    numeric = np.flatnonzero(sample(table).whole_rows().matches(_COUNT_OR_NONE).all(axis=0))
    free = {*layout.of_kind(*Kind)} - {date, totals[0]}
    parts = [column for column in numeric.tolist() if column in free and table.headers[column]]
    if len(parts) < 2 or not _add_up(sample(table), parts, totals[0], tolerance=0):
        return False
    layout.counts, layout.row_total = parts, totals[0]
    return True


def _total_columns(table: Table, columns: list[int]) -> list[int]:
    return [c for c in columns if words.TOTAL_COLUMN.fullmatch(words.key(table.headers[c]))]


def _spread_across(table: Table, layout: Layout, named: list[int], date: int) -> bool:
    """Take a column per segment if they add up to another, or if the table holds nothing else."""
    labels = layout.of_kind(Kind.LABEL)
    numbers = sorted([*layout.of_kind(Kind.NUMBER), *_labels_in_name_only(table, labels, date)])
    amounts = sorted([*numbers, *layout.of_kind(Kind.MEASURE)])
    totals = _total_columns(table, amounts)
    total = next(iter(totals or named), None)
    rest = [column for column in amounts if column != total]
    for parts in (rest, numbers):
        if total is not None and _add_up(sample(table), parts, total):
            layout.counts, layout.row_total = parts, total
            return True
    if rest != numbers or {*labels} - {*numbers} or layout.attributes or (named and not totals):
        return False
    layout.counts, layout.row_total = numbers, total
    layout.warnings.append(f"Each of {table.titles(numbers)} was taken for a segment's traffic.")
    return True


def _labels_in_name_only(table: Table, labels: list[int], date: int) -> Iterator[int]:
    """Segments' columns that pass for attributes: empty ones, and those like “Mobile device”."""
    row_per_date = len(table.column(date).texts) == len(table)
    for column in labels:
        cells = table.column(column)
        varies = len(cells.texts) > 1 or len(table) == 1
        numeric = not cells.matches(r"\pL").any()
        is_id = words.ID.fullmatch(words.key(table.headers[column]))
        if not cells.filled().any() or (row_per_date and varies and numeric and not is_id):
            yield column


def _add_up(table: Table, parts: list[int], total: int, tolerance: float = 1e-3) -> bool:
    columns = [*parts, total]
    values = to_floats(table, columns, count_mark(table, columns))
    agree = np.isclose(np.nansum(values[:, :-1], axis=1), values[:, -1], tolerance)
    return bool(agree.mean() > 0.8)
