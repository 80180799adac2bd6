"""Rows that add up the others under a name that the reader doesn't know."""

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.errors import InputError
from gdplanner.tables.columns.subtotals import BLANK, equal_to_the_rest, find_subtotals
from gdplanner.tables.files.grid import Cells, Integers
from gdplanner.tables.traffic.familiar import is_audience, is_device_or_country
from gdplanner.wording import quote

NO_TOTALS = "none"

_FEWEST_DAYS = 3


def find_sums(
    attributes: list[Cells], days: Integers, counts: Floats, stated: str | None
) -> tuple[Flags, list[str]]:
    """The rows to leave out, and warnings. `stated` is the value that marks such rows."""
    if stated and stated.casefold() == NO_TOTALS:
        return np.zeros(len(days), np.bool_), []
    found = np.zeros(len(days), np.bool_)
    if stated:
        for cells in attributes:
            found |= _named(cells, stated)
        if not found.any():
            raise InputError(f"No attribute has the value {quote(stated)}, to mark totals.")
        counts = np.where(found[:, np.newaxis], 0, counts)
    found |= find_subtotals(attributes, days, counts)
    warnings = []
    amounts = np.where(found, 0, counts.sum(axis=1))
    for cells in attributes:
        sizes = np.bincount(cells.codes, amounts)
        name = cells.texts[int(sizes.argmax())]
        if sizes.max() < 0.495 * sizes.sum() or np.count_nonzero(sizes) < 3 or is_audience(name):
            continue
        marks = [_named(other, name) for other in attributes]
        sums = equal_to_the_rest(marks, days, counts, found)
        if len(np.unique(days[sums])) < _FEWEST_DAYS or cells.matches(BLANK)[sums].all():
            continue
        if _is_no_chance(cells, days, amounts, sums, name):
            found |= sums
            amounts[sums] = 0
            warnings.append(
                f"The rows for {quote(name)} equal the others on every day, and were taken for "
                f"totals. If they are traffic, give “{NO_TOTALS}” as the value that marks totals "
                "(--total-value on the command line)."
            )
        else:
            warnings.append(
                f"The rows for {quote(name)} equal the others on every day, and were counted. If "
                "they are totals, name the value that marks totals (--total-value on the command "
                "line)."
            )
    return found, warnings


def _named(cells: Cells, name: str) -> Flags:
    named: Flags = (cells.texts.str.to_lowercase() == name.strip().lower()).to_numpy()[cells.codes]
    return named


def _is_no_chance(cells: Cells, days: Integers, amounts: Floats, sums: Flags, name: str) -> bool:
    """A forecast in fixed shares may give one value exactly half, so more evidence is needed."""
    parts = ~sums & (amounts > 0)
    sizes = np.bincount(cells.codes[parts], amounts[parts])
    others = cells.texts.gather(np.flatnonzero(sizes)).to_list()
    _, day = np.unique(days, return_inverse=True)
    stated, rest, largest = (
        np.bincount(day, amounts * rows)
        for rows in (sums, parts, parts & (cells.codes == sizes.argmax()))
    )
    if not np.allclose(stated, round(stated.sum() / rest.sum()) * rest, rtol=1e-9, atol=0.5):
        return False
    mix_varies = np.ptp(largest[rest > 0] / rest[rest > 0]) > 2 / rest[rest > 0].min()
    odd_one_out = all(map(is_device_or_country, others))
    closes_each_day = sums[np.flatnonzero(np.diff(day, append=-1))].all()
    out_of_order = name.casefold() < max(map(str.casefold, others))
    return bool(mix_varies or odd_one_out or (closes_each_day and out_of_order))
