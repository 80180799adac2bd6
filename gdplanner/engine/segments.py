"""Segments: the combinations of attribute values that traffic is counted by."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes

UNKNOWN = "(unknown)"
_UNKNOWN_SPELLINGS = {"", "(not set)", "(other)", UNKNOWN}
_PLAIN_MARKS = str.maketrans("‘’“”‐–—", "''\"\"---")  # as word processors swap them in


def tidy(text: str) -> str:
    """The text as it is shown: one Unicode form, and no stray spaces."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def fold(text: str) -> str:
    """The text as it is compared."""
    return tidy(unicodedata.normalize("NFKC", text)).translate(_PLAIN_MARKS).casefold()


@dataclass(frozen=True, eq=False)
class Segments:
    attributes: tuple[str, ...]
    values: tuple[tuple[str, ...], ...]  # for each attribute, its distinct values
    codes: Indexes  # [segment, attribute] -> index into that attribute's values

    @classmethod
    def gather(
        cls, attributes: Sequence[str], rows: Iterable[Sequence[str]]
    ) -> tuple["Segments", Indexes]:
        """The distinct segments among the rows, and the segment of each row.

        Spellings that differ only in case or spacing are one value, shown as first met.
        """
        columns = [_Values() for _ in attributes]
        seen: dict[tuple[int, ...], int] = {}
        segment_of_row = [
            seen.setdefault(tuple(map(_Values.code, columns, row)), len(seen)) for row in rows
        ]
        codes = np.array(list(seen), np.int32).reshape(len(seen), len(attributes))
        values = tuple(tuple(column.shown) for column in columns)
        return cls(tuple(attributes), values, codes), np.array(segment_of_row, np.int32)

    def __len__(self) -> int:
        return len(self.codes)

    def rows(self) -> list[list[str]]:
        """Each segment's values, in the order of the attributes."""
        return [
            [values[code] for values, code in zip(self.values, row, strict=True)]
            for row in self.codes.tolist()
        ]

    def find_attribute(self, name: str) -> int | None:
        return self._attribute_index.get(fold(name))

    def find_value(self, attribute: int, value: str) -> int | None:
        return self._value_index[attribute].get(fold(value))

    def sum_by_value(self, attribute: int, table: Floats) -> Floats:
        """Turn a [day, segment] table into a [day, value] one."""
        codes, size = np.ascontiguousarray(self.codes[:, attribute]), len(self.values[attribute])
        sums = [np.bincount(codes, row, size) for row in table]
        return np.array(sums, np.float64).reshape(len(table), size)

    @cached_property
    def _attribute_index(self) -> dict[str, int]:
        return {fold(name): index for index, name in enumerate(self.attributes)}

    @cached_property
    def _value_index(self) -> list[dict[str, int]]:
        return [{fold(value): code for code, value in enumerate(v)} for v in self.values]


class _Values:
    """Numbers the values of one attribute as they are met."""

    def __init__(self) -> None:
        self.shown: list[str] = []
        self._by_spelling: dict[str, int] = {}
        self._by_fold: dict[str, int] = {}

    def code(self, spelling: str) -> int:
        if spelling not in self._by_spelling:
            value = UNKNOWN if fold(spelling) in _UNKNOWN_SPELLINGS else tidy(spelling)
            code = self._by_fold.setdefault(fold(value), len(self.shown))
            if code == len(self.shown):
                self.shown.append(value)
            self._by_spelling[spelling] = code
        return self._by_spelling[spelling]
