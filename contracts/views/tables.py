"""The sortable lists."""

from typing import Any

import django_tables2 as tables
from django.db.models import F, FloatField, QuerySet
from django.db.models.functions import Cast

from contracts.models import Contract

_WIDE = {"td": {"class": "wide"}}
_NUMBER = {"th": {"class": "text-end"}, "td": {"class": "text-end text-nowrap"}}


class _Cell(tables.TemplateColumn):  # type: ignore[misc]
    """Drawn in the page's own context. Building one for each cell takes half of a list's time."""

    def render(self, record: Contract, table: tables.Table) -> str:
        page = table.context
        with page.push(record=record):
            return page.template.engine.get_template(self.template_name).render(page)  # type: ignore[no-any-return]


def _cell(name: str, heading: str, *order_by: str, **options: Any) -> Any:
    """Each cell is drawn by templates/contracts/cells/NAME.html."""
    return _Cell(
        template_name=f"contracts/cells/{name}.html",
        verbose_name=heading,
        order_by=(*order_by, "pk"),
        orderable=bool(order_by),
        **options,
    )


def sortable(contracts: QuerySet[Contract]) -> QuerySet[Contract]:
    worth = Cast("goal", FloatField()) * Cast(F("cpm"), FloatField())
    related = contracts.select_related(
        "advertiser", "owner", "order", "stored_quote", "risk", "stored_chance"
    )
    return related.defer("stored_quote__detail").annotate(worth=worth)


class ContractTable(tables.Table):  # type: ignore[misc]
    name = _cell("name", "Contract", "name", attrs=_WIDE)
    status = _cell("status", "Status", "status")
    flight = _cell("flight", "Flight", "start")
    targeting = _cell("targeting", "Targeting", attrs=_WIDE)
    goal = _cell("goal", "Goal", "goal", attrs=_NUMBER)
    revenue = _cell("revenue", "Revenue", "worth", attrs=_NUMBER)
    owner = tables.Column(order_by=("owner__username", "pk"), attrs={"td": {"class": "owner"}})

    class Meta:
        empty_text = "No contract was found. Clear any filters, or enter or import some."


class CandidateTable(tables.Table):  # type: ignore[misc]
    tick = _cell("tick", "Pick")
    name = _cell("deal", "Candidate", "name", attrs=_WIDE)
    verdict = _cell("verdict", "Verdict", "-stored_quote__fits", attrs=_WIDE)
    revenue = _cell("revenue", "Revenue", "worth", attrs=_NUMBER)
    cost = _cell(
        "cost",
        "Marginal cost",
        "stored_quote__marginal_cost",
        "stored_quote__scarcity",
        attrs=_NUMBER,
    )
    scarcity = _cell("scarcity", "Scarcity", "stored_quote__scarcity", attrs=_NUMBER)
    decide = _cell("decide", "Decision", attrs={"td": {"class": "actions"}})

    class Meta:
        empty_text = "No candidate is waiting. A new contract comes here until it is decided."
