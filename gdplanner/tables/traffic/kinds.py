"""What each column of a traffic table holds, going by its name and a sample of its cells."""

from enum import Enum, auto

from gdplanner.engine.segments import distinct_rows
from gdplanner.tables.columns.dated import sample
from gdplanner.tables.columns.numbers import AMOUNT
from gdplanner.tables.files import words
from gdplanner.tables.files.grid import Cells
from gdplanner.tables.files.table import Table

_SAMPLE_ROWS = 2_000
_NO_VALUE = r"(?i)^(?:|[-–—]|n/?a|nan|null|#.*|\(not set\))$"
_FIGURE = r"^[-+<~]?\s?\p{Sc}?\s?\d[\d.,:\s]*[\pL%./ ]{0,12}$"  # with its unit, in any language
_FRACTION = r"\d[.,](?:\d{1,2}|\d{4,})(?:$|[^\d.,])|^0[.,]\d"
_FEWEST_JUDGED = 5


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
    figures = 2 * cells.matches(_FIGURE).sum(axis=0) > values
    suspects = [c for c, kind in kinds.items() if kind is Kind.LABEL and figures[c]]
    return kinds | dict.fromkeys(_measures_among(table, kinds, suspects), Kind.MEASURE)


def has_fractions(cells: Cells) -> bool:
    return bool(cells.texts.str.contains(_FRACTION).any())


def _measures_among(table: Table, kinds: dict[int, Kind], suspects: list[int]) -> list[int]:
    """Figures with a label's name, such as “Position”.

    An attribute, such as a version, tells a day's rows apart or goes with another attribute. A
    measure does neither: it changes from day to day for the same audience.
    """
    if not suspects:
        return []

    def distinct(columns: list[int]) -> int:
        return len(distinct_rows([table.column(c).codes for c in columns], len(table))[1])

    labels = [c for c, kind in kinds.items() if kind is Kind.LABEL and c not in suspects]
    times = [c for c, kind in kinds.items() if kind is Kind.TIME]
    measures: list[int] = []
    for column in sorted(suspects, key=lambda column: len(table.column(column).texts)):
        cells, name = table.column(column), words.key(table.headers[column])
        fractions = has_fractions(cells)
        if words.ID.fullmatch(name) or not (fractions or len(table) >= _FEWEST_JUDGED):
            is_measure = False
        elif distinct([*times, *labels, column]) > 1.1 * distinct([*times, *labels]):
            rare = 2 * len(cells.texts) > len(table) >= _FEWEST_JUDGED
            is_measure = fractions and rare and distinct(times) > 1
        else:
            changes = distinct([*labels, column]) > 1.5 * distinct(labels)
            is_measure = changes or (fractions and "version" not in name)
        (measures if is_measure else labels).append(column)
    return measures


def _numeric_kind(name: str, *, has_unit: bool) -> Kind:
    if words.LABEL.search(name) and " per " not in name:
        return Kind.LABEL
    if words.is_amount(name) or has_unit:
        return Kind.MEASURE
    return Kind.NUMBER
