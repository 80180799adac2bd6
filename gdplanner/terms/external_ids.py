"""When two external ids are one record.

Salesforce writes an id in two ways. Reports have 15 characters, in which case matters. The API
adds three that spell out which of the 15 are capitals, so those 18 survive a change of case.
"""

import re

_SUFFIX = "ABCDEFGHIJKLMNOPQRSTUVWXYZ012345"
_NUMBER = re.compile(r"([0-9]{5,})\.0")  # an id that has been through a column of floats
_SHORT = re.compile(r"(?=.*[0-9])[A-Za-z0-9]{15}")


def record_key(external_id: str) -> str:
    """The same for every spelling of one record's id."""
    if number := _NUMBER.fullmatch(external_id):
        return number[1]
    short, suffix = external_id[:15], external_id[15:].upper()
    if len(external_id) != 18 or not _SHORT.fullmatch(short) or set(suffix) - set(_SUFFIX):
        return external_id
    if external_id in (external_id.lower(), external_id.upper()):
        short = "".join(
            char.upper() if _SUFFIX.index(suffix[n // 5]) >> n % 5 & 1 else char.lower()
            for n, char in enumerate(short)
        )
    return short if _suffix(short) == suffix else external_id


def spellings(external_id: str) -> set[str]:
    """The ways in which this record's id may have been stored."""
    key = record_key(external_id)
    found = {external_id, key}
    if _NUMBER.fullmatch(f"{key}.0"):
        found.add(f"{key}.0")
    if _SHORT.fullmatch(key):
        long = key + _suffix(key)
        found |= {long, long.lower(), long.upper()}
    return found


def _suffix(short: str) -> str:
    fives = (short[start : start + 5] for start in (0, 5, 10))
    return "".join(_SUFFIX[sum(c.isupper() << n for n, c in enumerate(five))] for five in fives)
