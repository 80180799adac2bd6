"""Dated rows that sum other rows. Counting them would double the traffic."""

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.tables import words
from gdplanner.tables.grid import Cells, Integers

_ALL = r"(?i)^(?:\(?all(?:[ -]\w+)*\)?|alle|overall|worldwide|\*)$"
_ALL_OTHER = r"(?i)\bothers?\b"
_TOLERANCE = 0.01  # analytics tools estimate their totals


def find_subtotals(attributes: list[Cells], days: Integers, counts: Floats) -> Flags:
    """Those that say “Total”, and those with “All” or blanks that equal the rest of each day."""
    subtotals = np.zeros(len(counts), np.bool_)
    for cells in attributes:
        if not (labelled := _labelled(cells)).all():
            subtotals |= labelled
    subtotals |= _equal_to_the_rest(list(map(named_like_sums, attributes)), days, counts, subtotals)
    blank = _equal_to_the_rest([~cells.filled() for cells in attributes], days, counts, subtotals)
    # One row with an unknown country may equal one with a known country by chance.
    return subtotals | blank if 2 * blank.sum() < (~subtotals).sum() else subtotals


def named_like_sums(cells: Cells) -> Flags:
    return (cells.matches(_ALL) & ~cells.matches(_ALL_OTHER)) | cells.matches(words.TOTAL_VALUE)


def _labelled(cells: Cells) -> Flags:
    """“US Total” is one beside “US”. Without “Rugby”, “Rugby Total” may be a name."""
    if not cells.texts.str.contains(words.TOTAL_VALUE).any():
        return np.zeros(len(cells.codes), np.bool_)
    texts = cells.texts.str.to_lowercase()
    stems = texts.str.replace(words.TOTAL_VALUE, "")
    totals = (stems != texts) & ((stems == "") | stems.is_in(texts.implode()))
    labelled: Flags = totals.to_numpy()[cells.codes]
    return labelled


def _equal_to_the_rest(marks: list[Flags], days: Integers, counts: Floats, gone: Flags) -> Flags:
    """Rows that are marked in the same attributes are one level, such as “each country's total”.

    Every level of subtotals adds up to all the traffic, so they are the largest levels.
    """
    none = np.zeros(len(counts), np.bool_)
    if not any(marked.any() for marked in marks):
        return none
    levels = np.zeros(len(counts), np.int32)
    for bit, marked in enumerate(marks):
        levels[marked] += 1 << bit
    amounts = np.where(gone, 0, counts.sum(axis=1))
    sizes = np.bincount(levels, amounts)
    largest = np.isclose(sizes, sizes[1:].max(), rtol=_TOLERANCE) & (sizes > 0)
    largest[0] = False
    found = largest[levels] & ~gone
    stated, rest = (np.bincount(days - days.min(), amounts * rows) for rows in (found, ~found))
    return found if np.allclose(stated, largest.sum() * rest, rtol=_TOLERANCE) else none
