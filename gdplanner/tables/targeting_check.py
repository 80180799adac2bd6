"""Checking a file's contracts against the traffic that they would run on."""

from collections.abc import Iterable

from gdplanner.engine.segments import Segments
from gdplanner.errors import InputError
from gdplanner.tables.contracts import ContractRow


def check_targeting(rows: Iterable[ContractRow], name: str, segments: Segments) -> list[str]:
    """Refuse unknown attributes and return warnings of unknown values, each with its row."""
    problems: list[str] = []
    warnings: list[str] = []
    for row in rows:
        place = f"{name}, row {row.row}"
        try:
            warnings += [f"{place}: {warning}" for warning in row.terms.targeting.check(segments)]
        except InputError as error:
            problems += error.within(place).problems
    if problems:
        raise InputError.listing(problems)
    return warnings
