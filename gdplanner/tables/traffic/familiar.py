"""Names that are known to stand for parts of an audience that don't overlap.

The lists only spare a question. A name that they lack is judged by its cells, or asked about.
"""

import re

from gdplanner.tables.files import words

_DEVICES = re.compile(
    r"(?:desktop|mobile?|tablet|smartphone|phone|(?:connected |smart |c)?tv|web|app|amp|ios|android"
    r"|computer|ordinateur|tablette|movil|escritorio)(?: (?:device|web|app))?"
)
_COMMON = re.compile(
    r"home(?: ?page)?|news|sports?|business|finance|politics|culture|lifestyle|travel|weather|tech"
    r"|entertainment|opinion|health|other|male|female|united states|united kingdom|canada|germany"
    r"|france|spain|italy|australia|india|brazil|japan|usa"
)
_COUNTRY_CODE = re.compile(r"[A-Z]{2}")
_PATH_OR_ID = re.compile(r"\d+|/.*|.+ [»>] .+|[\w.-]+\.[a-z]{2,}|\d+x\d+|\d+-\d+")


def is_device_or_country(name: str) -> bool:
    return bool(_COUNTRY_CODE.fullmatch(name) or _DEVICES.fullmatch(words.key(name)))


def is_audience(name: str) -> bool:
    return is_device_or_country(name) or bool(
        _COMMON.fullmatch(words.key(name)) or _PATH_OR_ID.fullmatch(name)
    )
