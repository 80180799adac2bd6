"""The use of each column of a traffic table."""

from dataclasses import dataclass, field

from gdplanner.tables.traffic.kinds import Kind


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
