"""What each column of a traffic table holds, going by its name and a sample of its cells."""

from enum import Enum, auto

from gdplanner.tables.columns.dated import sample
from gdplanner.tables.columns.numbers import AMOUNT
from gdplanner.tables.files import words
from gdplanner.tables.files.table import Table

_SAMPLE_ROWS = 2_000
_NO_VALUE = r"(?i)^(?:|[-–—]|n/?a|nan|null|#.*|\(not set\))$"


class Kind(Enum):
    LABEL = auto()  # text or ids: an attribute
    MEASURE = auto()  # an amount, by its name
    NUMBER = auto()  # an amount, an id or a segment's own column
    TIME = auto()
    OTHER = auto()  # notes and row numbers


def column_kinds(table: Table, date_columns: list[int]) -> dict[int, Kind]:
    cells = sample(table, _SAMPLE_ROWS).whole_rows()
    amounts = cells.matches(AMOUNT).sum(axis=0)
    values = (~cells.matches(_NO_VALUE)).sum(axis=0)
    with_units = cells.matches(r"[%:\p{Sc}]").sum(axis=0)
    kinds = {}
    for column, header in enumerate(table.headers):
        name = words.key(header)
        if column in date_columns or words.TIME_PART.fullmatch(name):
            kinds[column] = Kind.TIME
        elif words.INDEX.fullmatch(name) or words.NOTE.search(name):
            kinds[column] = Kind.OTHER
        elif 2 * amounts[column] > values[column]:
            kinds[column] = _numeric_kind(name, has_unit=with_units[column] > 0)
        else:
            # “Session source” is a label, but “Sessions” is a measure whatever it holds.
            last_word = name.rpartition(" ")[2]
            broken = words.ALWAYS_A_MEASURE.search(name) or (
                words.is_amount(name) and not values[column]
            )
            counts = words.count_rank(last_word) is not None and last_word.endswith("s")
            kinds[column] = Kind.MEASURE if broken or counts else Kind.LABEL
    return kinds


def _numeric_kind(name: str, *, has_unit: bool) -> Kind:
    if words.LABEL.search(name) and " per " not in name:
        return Kind.LABEL
    if words.is_amount(name) or has_unit:
        return Kind.MEASURE
    return Kind.NUMBER
