"""Price guidance."""

from decimal import ROUND_CEILING, Decimal

SCARCEST = Decimal("0.8")


def floor_cpm(exchange_cpm: Decimal, scarcity: float) -> Decimal:
    """exchange CPM ÷ (1 − scarcity), with scarcity counted up to 0.8, and rounded up to a cent.

    Inventory that nobody else wants is worth what the exchange pays. The price doubles each time
    that the unsold share halves, up to five times the exchange's.
    """
    unsold = 1 - min(Decimal(f"{scarcity:.4f}"), SCARCEST)
    return (exchange_cpm / unsold).quantize(Decimal("0.01"), ROUND_CEILING)
