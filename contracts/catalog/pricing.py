"""Price guidance, and what cancelling may cost."""

from datetime import timedelta
from decimal import ROUND_CEILING, Decimal

from contracts.models import Contract
from gdplanner.publisher.models import Publisher
from gdplanner.wording import period

SCARCEST = Decimal("0.8")


def floor_cpm(exchange_cpm: Decimal, scarcity: float) -> Decimal:
    """exchange CPM ÷ (1 − scarcity), with scarcity counted up to 0.8, and rounded up to a cent.

    Inventory that nobody else wants is worth what the exchange pays. The price doubles each time
    that the unsold share halves, up to five times the exchange's.
    """
    unsold = 1 - min(Decimal(f"{scarcity:.4f}"), SCARCEST)
    return (exchange_cpm / unsold).quantize(Decimal("0.01"), ROUND_CEILING)


def late_notice(line: Contract, publisher: Publisher) -> str | None:
    """Says so if cancelling a booked line now gives less notice than the publisher asks for."""
    is_fee = line.rate is not None
    days = publisher.flat_cancel_notice_days if is_fee else publisher.cancel_notice_days
    due = publisher.today + timedelta(days)
    if (
        line.status != Contract.Status.BOOKED
        or not days
        or line.start > due
        or line.end < publisher.today
    ):
        return None
    owed = period(max(line.start, publisher.today), min(line.end, due))
    return f"“{line}” needs {days} days' notice, so {owed} may still be billed."
