"""The counts of a traffic table, and signs that they are not what they seem."""

from collections.abc import Iterator

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.errors import InputError
from gdplanner.tables.columns.counts import check_counts, count_mark, is_rolling, to_floats
from gdplanner.tables.columns.dated import sample
from gdplanner.tables.columns.numbers import MARKS, decimal_mark
from gdplanner.tables.files import words
from gdplanner.tables.files.problems import Problems
from gdplanner.tables.files.questions import Question
from gdplanner.tables.files.table import Table
from gdplanner.tables.traffic.count_columns import PLUS
from gdplanner.tables.traffic.kinds import Kind
from gdplanner.tables.traffic.layout import Layout
from gdplanner.terms.amounts import Mark
from gdplanner.wording import quote

_MOST_MEASURES = 20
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
        if is_rolling(body.headers[column]):
            raise InputError(
                f"Each row of column {body.title(column)} counts several days, so the rows "
                "overlap. Export each day's own figure."
            )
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
    """A column whose values name measures, or spans of days, has rows that can't be added."""
    for column in {*layout.attributes, *layout.of_kind(Kind.LABEL)}:
        cells = body.column(column)
        others = cells.texts.clear()
        names_events = words.EVENT.fullmatch(words.key(body.headers[column]))
        if names_events and cells.matches(_TRAFFIC_EVENT).any():
            others = cells.texts.filter(cells.texts.str.contains(_OTHER_EVENT))
        if odd := others.to_list() or _other_measures(cells.texts.head(_MOST_MEASURES).to_list()):
            row = cells.texts.is_in(odd).to_numpy()[cells.codes].argmax()
            raise InputError(
                f"Column {body.title(column)} shows that not every row counts traffic: "
                f"{body.grid.place(body.rows[row])} is for "
                f"{quote(cells.texts[int(cells.codes[row])])}. "
                "Keep only the rows of one day's impressions or page views."
            )


def _other_measures(values: list[str]) -> list[str]:
    """If the values name measures: those that are not the best count among them."""
    if len(values) < 2 or len(values) == _MOST_MEASURES:
        return []
    if all(value[:1].isdigit() for value in values):
        windows = list(filter(is_rolling, values))
        return windows if len(windows) >= len(values) - 1 else []
    keys = {value: words.key(value) for value in values if words.key(value) != "total"}
    ranks = {value: words.count_rank(key) for value, key in keys.items()}
    best = min((rank for rank in ranks.values() if rank is not None), default=None)
    if best is None or 3 * sum(map(words.is_amount, keys.values())) < 2 * len(keys):
        return []
    return [v for v, rank in ranks.items() if rank != best and not words.UNFILLED.search(keys[v])]


def with_unfilled(body: Table, layout: Layout, mark: Mark) -> tuple[str | None, list[str]]:
    """The count that takes in the unfilled impressions, and a warning that this one doesn't."""
    if layout.across or len(layout.counts) != 1:
        return None, []
    counted = body.headers[layout.counts[0]]
    if words.count_rank(words.key(counted)) != 0:
        return None, []  # requests and page views include them
    for column in layout.of_kind(Kind.MEASURE, Kind.NUMBER):
        header = body.headers[column]
        name = words.key(header)
        is_unfilled = (
            words.UNFILLED.search(name) and words.count_rank(words.UNFILLED.sub("", name)) == 0
        )
        if is_unfilled and (unfilled := np.nansum(to_floats(body, [column], mark))):
            both = counted + PLUS + header
            return both, [
                f"The {unfilled:,.0f} impressions in “{header}” were left out, though they can "
                f"be sold. To include them, give “{both}” as the count column (--count on the "
                "command line)."
            ]
    return None, []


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
