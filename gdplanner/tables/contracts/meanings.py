"""What cells say about a line: whether it is signed, and how it is sold.

A word that isn't here is never guessed at. Its row is left out until someone says what it means.
"""

import re
from enum import Enum, auto

from gdplanner.tables.files.words import key

BLANK = "(blank)"

_SIGNED = re.compile(
    r"(?:\d+ )?(?:(?:io|contract|deal|order|fully|closed?|is) ?)*"
    r"(?:won|signed|countersigned|executed|booked|sold|confirmed|approved|accepted|contracted"
    r"|ordered|live|active|running|delivering|in flight|ready|scheduled|paused|completed?"
    r"|finished|delivered|invoiced|guaranteed"
    r"|gewonnen|unterschrieben|unterzeichnet|gebucht|bestatigt|beauftragt|aktiv"
    r"|(?:ferme?e? )?gagnee?|signee?|confirmee?|(?:cerrad[oa] )?ganad[oa]|firmad[oa]|confirmad[oa]"
    r"|vint[oa]|firmat[oa]|confermat[oa]|ganh[oa]|assinad[oa]|getekend|ondertekend|geboekt"
    r"|bevestigd)(?: \d+)?(?: percent)?"
)
_UNSIGNED = re.compile(
    r"(?:\b|closed)(?:not|un(?:signed|confirmed|approved)|lost|rejected|declined|cancell?ed|expired"
    r"|dead|void|archived|deleted|candidate|reserved|draft|prospect\w*|qualif\w+|propos\w+|pitch\w*"
    r"|nego[tc]ia\w+|appointment|presentation|discovery|lead|sent|pending|awaiting|verbal|hold"
    r"|tentative|option\w*|nicht|verloren|storniert|abgelehnt|entwurf|angebot|verhandlung"
    r"|reserviert|non|perdue?|annulee?|brouillon|devis|perdid[oa]|cancelad[oa]|borrador|propuesta"
    r"|pendiente|pers[oa]|annullat[oa]|bozza|rascunho|geannuleerd|concept|offerte)\b"
)
_YES = re.compile(r"y|yes|true|x|1|ja|oui|si|sim|wahr|vrai")
_NO = re.compile(r"|n|no|false|0|nein|non|nao|nee|falsch|faux")


class Basis(Enum):
    STANDARD = auto()
    CPM = auto()
    SPONSORSHIP = auto()
    REMNANT = auto()
    RESPONSE = auto()
    VIEWABLE = auto()
    FLAT = auto()
    PERIODIC = auto()


# The first that a text holds is its meaning.
_BASES = {
    Basis.REMNANT: r"^(?:house(?: ads?)?|network|bulk|filler|programmatic|preferred(?: deals?)?)$"
    r"|price priority|remnant|backfill|(?:non|not|un|nicht|no) ?g[ua]+rant\w+|pre ?emptible"
    r"|ad ?exchange|ad ?sense|open (?:auction|bidding)|private (?:auction|marketplace)|pmp"
    r"|header bidding|click tracking only|(?:self|auto) ?promo\w*|eigenwerbung|restplatz\w*"
    r"|preisprioritat|remanente|invendus?|prioridad de precio",
    Basis.VIEWABLE: r"v ?cpm|cpmv|v ?tkp|viewab\w+|active view|in view|sichtbar\w*|visibles?"
    r"|visibil[ei]|visiveis|zichtba\w+",
    Basis.RESPONSE: r"cp[aceilov]|cpcv|ppc|[ck]li[ck]+s?|klick\w+|cliques?|conversions?|installs?"
    r"|(?:per|completed) (?:action|acquisition|lead|views?)|^(?:leads|actions|completes)$",
    Basis.FLAT: r"flat\w*|fixed(?! cpm| tkp)|lump sum|tenancy|cp[dhw]|(?:cost|price|rate) per day"
    r"|day rate|festpreis|fixpreis|pauschal\w*|forfait\w*|prix fixe|tarifa (?:plana|fija)"
    r"|(?:precio|preco|prezzo) fi(?:j|x|ss)o|vaste prijs",
    Basis.SPONSORSHIP: r"sponsor\w*|take ?over|sov|share of voice|^percent(?:age)?$|patrocinio"
    r"|parrainage|festplatzierung",
    Basis.PERIODIC: r"daily|weekly|monthly|per (?:day|week|month)|taglich|pro tag|par jour|por dia",
    Basis.CPM: r"cpm|tkp|per (?:mille|thousand|1 ?000)",
    Basis.STANDARD: r"standard|estandar|padrao|standaard|g[ua]+rant\w+|lifetime|direct"
    r"|impres+i?o\w+|imps",
}
_BASIS_PATTERNS = {basis: re.compile(rf"\b(?:{words})\b") for basis, words in _BASES.items()}


def is_signed(status: str) -> bool | None:
    """None if the word is new. “Scheduled” is signed, but “Appointment scheduled” is not."""
    if _UNSIGNED.search(plain(status)):
        return False
    return True if _SIGNED.fullmatch(plain(status)) else None


def as_yes(text: str) -> bool | None:
    return True if _YES.fullmatch(key(text)) else False if _NO.fullmatch(key(text)) else None


def bases(text: str) -> list[Basis]:
    return [basis for basis, words in _BASIS_PATTERNS.items() if words.search(plain(text))]


def plain(text: str) -> str:
    """Unlike a header's key, it keeps what stands in brackets."""
    return key(re.sub(r"[()\[\]]", " ", text))
