"""The names that one country goes by, so that UK finds GB and not US."""

from functools import cache

from babel import Locale

from gdplanner.engine.segments import fold

_ALSO = {
    "GB": "UK, U.K., Great Britain, Britain, England, GBR",
    "US": "USA, U.S., U.S.A., America, United States of America",
    "AE": "UAE",
    "KR": "Korea",
    "NL": "Holland, The Netherlands",
    "CZ": "Czech Republic",
    "TR": "Turkey",
    "HK": "Hong Kong",
}


def other_names(value: str) -> list[str]:
    """Empty unless the value is a country's code or name."""
    return [name for name in _names().get(fold(value), ()) if fold(name) != fold(value)]


@cache
def _names() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for code, name in Locale("en").territories.items():
        if code.isalpha():
            names = [code, name, *filter(None, _ALSO.get(code, "").split(", "))]
            found |= dict.fromkeys(map(fold, names), names)
    return found
