"""What gdplanner asks of an ad server, in its own words.

Any call may raise a `PassingError` or a `PermanentError`, whose message is shown to users.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Any, Protocol
from zoneinfo import ZoneInfo

from gdplanner.engine.traffic import Traffic
from gdplanner.outside.errors import PermanentError
from gdplanner.terms.declared import Values

Progress = Callable[[float], None]  # of the share done
Memory = dict[str, Any]  # JSON that is kept for the server between runs. It holds no secret
Steps = list[tuple[date, int]]  # a curve: from each day until the next step, so many impressions

# The terms that a line has on both sides.
SHARED = (
    *("name", "kind", "goal", "share", "start", "end", "pacing"),
    *("pricing", "cpm", "rate", "targeting", "frequency_cap", "weekdays"),
)
RESHAPING = {"kind", "goal", "start", "end", "pacing"}  # a curve no longer fits once one changes
REFERENCE_PREFIX = "gdplanner-"


class KeyRefused(PermanentError):
    """No other call will work either."""


class TooManyRows(PermanentError):
    def __init__(self, rows: int, limit: int) -> None:
        super().__init__(f"The report has {rows:,} rows; the limit is {limit:,}.")
        self.share_that_fits = limit / rows


class State(StrEnum):
    BOOKED = "booked"
    PAUSED = "paused"
    RELEASED = "released"  # paused, and its inventory given up
    CANCELED = "canceled"  # or archived, or no longer guaranteed
    DRAFT = "draft"  # it reserves nothing yet


class Measure(StrEnum):
    IMPRESSIONS = "impressions"
    WITH_UNFILLED = "with_unfilled"
    REQUESTS = "requests"


@dataclass(frozen=True)
class Network:
    id: str
    name: str
    zone: ZoneInfo
    currency: str


@dataclass(frozen=True)
class Counted:
    traffic: Traffic | None  # None if the report is empty
    totals: dict[Measure, int]
    fingerprints: dict[date, int]  # a day's changes when any of its counts does


@dataclass(frozen=True)
class Order:
    id: str  # blank for one that may not exist there yet
    name: str
    advertiser: str
    po_number: str = ""
    number: int = 0  # these two are ours, and find it again after a lost answer
    code: str = ""


@dataclass(frozen=True)
class Line:
    id: str
    reference: str  # what we gave it, if we made it
    order: Order
    state: State
    values: dict[str, Any]  # each of SHARED
    # By term: why its value here is only the nearest to the truth. Such a term is never written.
    doubts: dict[str, str] = field(default_factory=dict)
    curve: Steps = field(default_factory=list)


class AdServer(Protocol):
    def network(self) -> Network: ...

    def labels(self) -> dict[str, str]:
        """By id, the attribute values that can be renamed. History is read anew when one is."""

    def traffic(self, first: date, last: date, measure: Measure, progress: Progress) -> Counted: ...

    def delivery(self, first: date, last: date, progress: Progress) -> dict[tuple[str, date], int]:
        """By line and day."""

    def lines(self, known: Collection[str], today: date) -> Iterator[Line]:
        """Those that reserve inventory from today on, have these ids, or bear a reference."""

    def reread(self, line: Line) -> Line: ...

    def has_advertiser(self, name: str) -> bool: ...

    def check(self, values: Values, terms: Collection[str]) -> None:
        """Raises an InputError if these terms of the line can't be expressed. Writes nothing."""

    def create(self, order: Order, reference: str, values: Values) -> Line:
        """A draft. It looks for the line, the order and the advertiser before making each."""

    def update(self, line: Line, values: Values, terms: Collection[str]) -> Line:
        """These terms alone. One that is RESHAPING takes the line off its curve."""

    def move(self, line: Line, state: State) -> Line: ...

    def set_curves(self, curves: Mapping[str, Steps]) -> None:
        """By line. At most 100."""


class Connector(Protocol):
    """A module that settings.AD_SERVERS names. It must load without its client library."""

    NAME: str
    EXTRA: str  # of this package, which brings the client
    SETTINGS: Mapping[str, str]  # environment variables, and their meanings

    def is_installed(self) -> bool: ...

    def is_set_up(self) -> bool: ...

    def connect(self, memory: Memory) -> AdServer: ...
