"""Delivery so far against an even line to the goal."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Max, Q, Sum

from contracts.book.lookup import with_names
from contracts.book.progress import Delivered, delivered
from contracts.models import Contract
from delivery.totals import counted_actuals

ON_TRACK = 0.05  # either side of the line


@dataclass(frozen=True)
class Pace:
    contract: Contract
    delivered: Delivered
    through: date | None  # the last day with actuals

    @property
    def remaining(self) -> int:
        return max(0, self.contract.goal - self.delivered.impressions)

    @property
    def share_done(self) -> float:
        return self.delivered.impressions / max(1, self.contract.goal)

    @property
    def pace(self) -> float | None:
        """1 is on the line, as of the last day with actuals."""
        if self.through is None:
            return None
        contract = self.contract
        elapsed = contract.weekdays.count(contract.start, min(self.through, contract.end))
        return self.share_done * contract.serving_days / elapsed if elapsed else None

    @property
    def standing(self) -> str:
        if self.through and not self.remaining and not self.contract.is_sponsorship:
            return "complete"
        if self.pace is None:
            return "no actuals"
        if abs(self.pace - 1) <= ON_TRACK:
            return "on track"
        return "ahead" if self.pace > 1 else "behind"


def paces(today: date, *conditions: Q) -> list[Pace]:
    """Of booked contracts that have started. The furthest behind come first."""
    counted = counted_actuals(today)
    started = with_names().filter(*conditions, status=Contract.Status.BOOKED, start__lte=today)
    contracts = started.annotate(
        actual=Sum("actuals__impressions", filter=counted),
        through=Max("actuals__day", filter=counted),
    )
    found = [Pace(c, delivered(c, today, c.actual), c.through) for c in contracts.order_by("pk")]
    return sorted(found, key=lambda row: (row.pace is None, row.pace))
