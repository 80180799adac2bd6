"""Checking a file's contracts against the traffic that they would run on."""

from gdplanner.engine.segments import Segments
from gdplanner.errors import InputError
from gdplanner.tables.contracts.reader import ContractFile
from gdplanner.tables.files.words import key


def check_targeting(file: ContractFile, segments: Segments) -> list[str]:
    """Refuse unknown attributes and return warnings of unknown values, each with its row."""
    problems: list[str] = []
    warnings: list[str] = []
    attributes = {key(name).removesuffix(" id"): name for name in segments.attributes}
    attributes.pop("owner", None)  # our own export has that column
    for row in file.rows:
        place = f"{file.name}, row {row.row}"
        problems += [
            f"{place}: Column “{header}” looks like targeting on {attribute}: move it to a "
            "“Targeting” column, as in country=US|CA, or delete this column."
            for header in row.unread
            if (attribute := attributes.get(key(header).removesuffix(" id")))
        ]
        try:
            warnings += [f"{place}: {warning}" for warning in row.terms.targeting.check(segments)]
        except InputError as error:
            problems += error.within(place).problems
    if problems:
        raise InputError.listing(problems)
    return warnings
