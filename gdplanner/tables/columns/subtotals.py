"""Dated rows that sum other rows. Counting them would double the traffic."""

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.tables.files import words
from gdplanner.tables.files.grid import Cells, Integers

BLANK = r"(?i)^(?:[\p{P}\p{Sm}\s&&[^/]]*|n/a|null|[(<\[](?:none|blank|empty|null)[)>\]])$"

_ALL = r"(?i)^(?:\(?all(?:[ -]\w+)*\)?|alle|overall|worldwide|\*)$"
_ALL_OTHER = r"(?i)\bothers?\b"
_TOLERANCE = 0.01  # analytics tools estimate their totals
_ROUGHLY = 0.05


def find_subtotals(attributes: list[Cells], days: Integers, counts: Floats) -> Flags:
    """Those that say “Total”, and those with “All” or blanks that equal the rest of each day."""
    subtotals = np.zeros(len(counts), np.bool_)
    for cells in attributes:
        if not (labelled := _labelled(cells)).all():
            subtotals |= labelled
    subtotals |= equal_to_the_rest(list(map(named_like_sums, attributes)), days, counts, subtotals)
    blanks = [cells.matches(BLANK) for cells in attributes]
    blank = equal_to_the_rest(blanks, days, counts, subtotals)
    if not blank.any():
        return subtotals
    # One row with an unknown country may equal one with a known country by chance. So some
    # level of blanks must have fewer rows than it sums.
    _, rows_by_level = np.unique(_levels(blanks)[blank], return_counts=True)
    return subtotals | blank if rows_by_level.min() < (~subtotals & ~blank).sum() else subtotals


def blanks_look_like_totals(attributes: list[Cells], days: Integers, counts: Floats) -> bool:
    """Of rows that were kept: some level of blanks is close to the full rows on most days."""
    blanks = [cells.matches(BLANK) for cells in attributes]
    if not any(blank.any() for blank in blanks):
        return False
    levels, amounts, days = _levels(blanks), counts.sum(axis=1), days - days.min()
    full = np.bincount(days, amounts * (levels == 0))
    sizes = np.bincount(levels, amounts)
    largest = np.bincount(days, amounts * (levels == 1 + sizes[1:].argmax()))
    close = np.isclose(largest, full, rtol=_ROUGHLY) & (full > 0)
    return bool(2 * close.sum() > (full > 0).sum())


def _levels(marks: list[Flags]) -> Integers:
    """Rows that are marked in the same attributes are one level, such as “each country's total”."""
    levels = np.zeros(len(marks[0]), np.int32)
    for bit, marked in enumerate(marks):
        levels[marked] += 1 << bit
    return levels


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


def equal_to_the_rest(marks: list[Flags], days: Integers, counts: Floats, gone: Flags) -> Flags:
    """Every level of subtotals adds up to all the traffic, so they are the largest levels."""
    none = np.zeros(len(counts), np.bool_)
    if not any(marked.any() for marked in marks):
        return none
    levels = _levels(marks)
    amounts = np.where(gone, 0, counts.sum(axis=1))
    sizes = np.bincount(levels, amounts)
    largest = np.isclose(sizes, sizes[1:].max(), rtol=_TOLERANCE) & (sizes > 0)
    largest[0] = False
    found = largest[levels] & ~gone
    stated, rest = (np.bincount(days - days.min(), amounts * rows) for rows in (found, ~found))
    return found if np.allclose(stated, largest.sum() * rest, rtol=_TOLERANCE) else none
