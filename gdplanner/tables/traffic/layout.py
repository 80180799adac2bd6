"""How a table gives its traffic: in a count column, in a column per segment, or a row at a time."""

from gdplanner.errors import InputError
from gdplanner.tables.columns.counts import (
    best_counts,
    find_column,
    require_column,
)
from gdplanner.tables.files import words
from gdplanner.tables.files.questions import Question
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.attributes import (
    ASK_ATTRIBUTES,
    check_attribute_count,
    detect_attributes,
)
from gdplanner.tables.traffic.count_columns import (
    COUNT_COLUMNS,
    COUNT_ROWS,
    detect_counts,
    take_every_column,
)
from gdplanner.tables.traffic.kinds import Kind, column_kinds
from gdplanner.tables.traffic.roles import Layout

__all__ = ["COUNT_ROWS", "Layout", "find_layout"]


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
        names_segments = None in stated.values()
        detect_counts(table, layout, dates[0], attributes is not None, names_segments)
    elif (column := find_column(table, count)) is not None and "+" not in count:
        layout.counts = [column]
    elif count.casefold() == COUNT_COLUMNS:
        take_every_column(table, layout, dates[0])
    elif count.casefold() != COUNT_ROWS:
        names = [count] if count in table.headers else count.split("+")
        layout.counts = list(
            dict.fromkeys(require_column(table, n.strip(), "count") for n in names)
        )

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
