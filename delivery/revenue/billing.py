"""The workbook that finance bills from."""

from collections.abc import Iterator

from delivery.revenue.report import FIGURES, GROUPINGS, Amounts, Entry, Report
from gdplanner.tables.files.writing import Cell, Sheet
from gdplanner.terms.declared import PRICING

_BILLED = (
    "Month",
    "Order code",
    "Order",
    "Advertiser",
    "Agency",
    "Purchase order",
    "Line number",
    "Line",
    "External id",
    "Product",
    "Owner",
    "Status",
    "Start",
    "End",
    "Pricing",
    "Price",
    "Goal",
    "Discount (%)",
    "Commission (%)",
    "Currency",
    "Net of the whole line",
    "Booked",
    "Impressions delivered",
    "Delivered",
)


def billing_sheets(report: Report, currency: str) -> list[Sheet]:
    """A row for each signed line in each month, and then the sums that the revenue page has."""
    signed = (e for e in report.entries if e.line.status == "booked" or e.impressions is not None)
    ordered = sorted(signed, key=lambda e: (e.month, e.line.advertiser.key, e.line.order_id))
    months: list[list[Cell]] = [[f"{m:%Y-%m}", *_figures(a)] for m, a in report.by_month.items()]
    return [
        Sheet("Billing", _BILLED, (_billed(entry, currency) for entry in ordered)),
        Sheet("By month", ["Month", *FIGURES.values()], months),
        *(
            Sheet(f"By {name}", [name.title(), "Month", *FIGURES.values()], _grouped(report, name))
            for name in GROUPINGS
        ),
    ]


def _billed(entry: Entry, currency: str) -> list[Cell]:
    line, order = entry.line, entry.line.order
    return [
        f"{entry.month:%Y-%m}",
        *(order.code, order.name, line.advertiser.name, order.agency, order.po_number),
        *(line.pk, line.name, line.external_id),
        *(GROUPINGS["product"](line), GROUPINGS["owner"](line), line.status, line.start, line.end),
        dict(PRICING.choices)[line.pricing],
        *(line.price, line.goal, order.discount, order.commission, currency, line.net),
        *(entry.amounts.booked, entry.impressions, entry.amounts.delivered),
    ]


def _grouped(report: Report, grouping: str) -> Iterator[list[Cell]]:
    for name, part in report.by(grouping).items():
        for month, amounts in part.by_month.items():
            if any(figures := _figures(amounts)):
                yield [name, f"{month:%Y-%m}", *figures]


def _figures(amounts: Amounts) -> list[Cell]:
    return [getattr(amounts, name) for name in FIGURES]
