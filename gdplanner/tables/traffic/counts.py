"""The counts of a traffic table, and signs that they are not what they seem."""

from collections.abc import Iterator

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.errors import InputError
from gdplanner.tables.columns.counts import check_counts, count_mark, to_floats
from gdplanner.tables.columns.dated import sample
from gdplanner.tables.columns.numbers import MARKS, decimal_mark
from gdplanner.tables.files import words
from gdplanner.tables.files.problems import Problems
from gdplanner.tables.files.questions import Question
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.kinds import Kind
from gdplanner.tables.traffic.layout import Layout
from gdplanner.terms.amounts import Mark
from gdplanner.wording import quote

_DOUBTFUL = r"^[1-9]\d{0,2}\.\d{3}$"
_NUMBER = r"^[\d.,]+$"
_TRAFFIC_EVENT = r"(?i)^(?:ad[ _])?(?:impressions?|(?:page[ _]?)?views?)$"
_OTHER_EVENT = r"(?i)^(?:ad[ _])?(?:clicks?|conversions?|revenue|users|sessions|session_start)$"


def find_mark(body: Table, totals: Table, layout: Layout, date: int, stated: str | None) -> Mark:
    """Where the counts leave 1.234 open, the rest of the file may settle it. If not, ask."""
    if stated:
        if stated not in MARKS:
            raise InputError(f"The decimal mark must be a point or a comma, not “{stated}”.")
        return "." if stated == "." else ","
    counts = body.columns(layout.counts)
    if mark := decimal_mark(counts.texts):
        return mark
    doubtful = counts.matches(_DOUBTFUL)
    dates_with_points = sample(body).column(date).matches(r"^\d\d?\.\d\d?\.").any()
    if not doubtful.any() or body.grid.separator == ";" or dates_with_points:
        return count_mark(body, layout.counts)
    measures = sample(body).columns(layout.of_kind(Kind.MEASURE))
    if mark := decimal_mark(totals.columns(layout.counts).texts) or decimal_mark(measures.texts):
        return mark
    row, column = np.argwhere(doubtful)[0]
    raise Question(
        f"In counts like {quote(counts.texts[int(counts.codes[row, column])])} "
        f"({body.grid.place(body.rows[row])}, column {body.title(layout.counts[column])}), the "
        "point may mark thousands or decimals. State the file's decimal mark (on the command "
        "line, --decimal-mark , if the point marks thousands, and --decimal-mark . if not).",
        option="decimal_mark",
        choices=MARKS,
    )


def read_counts(body: Table, layout: Layout, mark: Mark, problems: Problems) -> Floats:
    """By [row, count column]."""
    if not layout.counts:
        return np.ones((len(body), 1))
    counts = to_floats(body, layout.counts, mark)
    if layout.across:  # a pivot table leaves a cell empty where there was no traffic
        counts[~body.columns(layout.counts).filled()] = 0
    for index, column in enumerate(layout.counts):
        check_counts(body, column, counts[:, index], problems)
    return counts


def flag_short_rows(body: Table, layout: Layout, problems: Problems) -> None:
    """A missing cell moves the count into an attribute, and the next measure into the count."""
    last = len(body.headers) - 1
    if last not in layout.of_kind(Kind.MEASURE, Kind.NUMBER):
        return
    ends_early = ~body.column(last).filled()
    if not ends_early.any():
        return
    for column in layout.attributes:
        numeric = body.column(column).matches(_NUMBER)
        if not ends_early.all() and not (numeric & ~ends_early).any():
            cause = "is a number among names, and the row ends early, so a cell may be missing"
            problems.flag(body, numeric, column, cause)


def refuse_mixed_events(body: Table, layout: Layout) -> None:
    for column in {*layout.attributes, *layout.of_kind(Kind.LABEL)}:
        if words.EVENT.fullmatch(words.key(body.headers[column])):
            cells = body.column(column)
            others = np.flatnonzero(cells.matches(_OTHER_EVENT))
            if len(others) and cells.matches(_TRAFFIC_EVENT).any():
                raise InputError(
                    f"Column {body.title(column)} shows that not every row counts traffic: "
                    f"{body.grid.place(body.rows[others[0]])} is for "
                    f"{quote(cells.texts[int(cells.codes[others[0]])])}. "
                    "Keep only the rows of impressions or page views."
                )


def scale_warnings(body: Table, layout: Layout, ads_per_view: float) -> Iterator[str]:
    if len(layout.counts) != 1:
        return
    header = body.headers[layout.counts[0]]
    if (unit := words.unit(header)) != 1:
        yield f"The counts were multiplied by {unit:,}, as the header “{header}” says."
    if ads_per_view != 1 and words.count_rank(words.key(header)) == 0:
        yield (
            f"Column “{header}” seems to count impressions already, "
            f"but was multiplied by {ads_per_view:g} ads per view."
        )
