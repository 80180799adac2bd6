"""Ad Manager behind the seam."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import Any

from django.utils import timezone

from delivery.adservers.ad_manager import reading, writing
from delivery.adservers.ad_manager.api import Api, id_of
from delivery.adservers.ad_manager.catalog import Catalog
from delivery.adservers.ad_manager.reports import Reports
from delivery.adservers.seam import (
    REFERENCE_PREFIX,
    RESHAPING,
    SHARED,
    Counted,
    Line,
    Measure,
    Memory,
    Network,
    Order,
    Progress,
    State,
    Steps,
)
from gdplanner.engine.segments import fold
from gdplanner.outside.errors import PassingError
from gdplanner.terms.declared import Values
from gdplanner.wording import one_line

_LONGEST_PO_NUMBER = 63
_ACTIONS = {
    State.BOOKED: ("resume",),
    State.PAUSED: ("pause",),
    State.RELEASED: ("pause", "release"),
    State.CANCELED: ("archive",),
}


class AdManager:
    def __init__(self, api: Api, memory: Memory) -> None:
        self._api, self._catalog, self._memory = api, Catalog(api), memory

    def network(self) -> Network:
        found = self._catalog.network
        name = reading.named(found.display_name, found.name)
        return Network(id_of(self._api.root), name, self._catalog.zone, found.currency_code)

    def labels(self) -> dict[str, str]:
        return self._catalog.paths

    def traffic(self, first: date, last: date, measure: Measure, progress: Progress) -> Counted:
        return Reports(self._api, self._memory).traffic(
            self._catalog, first, last, measure, progress
        )

    def delivery(self, first: date, last: date, progress: Progress) -> dict[tuple[str, date], int]:
        return Reports(self._api, self._memory).delivery(first, last, progress)

    def lines(self, known: Collection[str], today: date) -> Iterator[Line]:
        """All are listed, as a filter would hide the very line that has just ended."""
        api = self._api
        orders = {o.name: self._order(o) for o in api.every(api.orders.list_orders, "orders")}
        for item in api.every(api.lines.list_line_items, "line_items"):
            if (
                id_of(item.name) in known
                or item.external_line_item_id.startswith(REFERENCE_PREFIX)
                or reading.reserves_inventory(item, self._catalog.zone, today)
            ):
                if item.order not in orders:  # it was made a moment ago
                    found = api.call(api.orders.get_order, {"name": item.order})
                    orders[item.order] = self._order(found)
                yield reading.line_of(item, orders[item.order], self._catalog, today)

    def _order(self, order: Any) -> Order:
        company = self._catalog.companies.get(order.advertiser)
        return Order(
            id_of(order.name),
            reading.named(order.display_name, order.name),
            reading.named(company.display_name if company else "", order.advertiser),
            one_line(order.po_number, _LONGEST_PO_NUMBER),
        )

    def reread(self, line: Line) -> Line:
        item = self._api.call(self._api.lines.get_line_item, {"name": self._name(line.id)})
        return self._line(item, line.order)

    def has_advertiser(self, name: str) -> bool:
        return self._advertiser(name) is not None

    def check(self, values: Values, terms: Collection[str]) -> None:
        writing.item_of(values, terms, self._catalog)

    def create(self, order: Order, reference: str, values: Values) -> Line:
        api = self._api
        same = api.every(
            api.lines.list_line_items, "line_items", f'externalLineItemId = "{reference}"'
        )
        made = next((item for item in same if item.external_line_item_id == reference), None)
        if made is None:
            item, _ = writing.item_of(values, SHARED, self._catalog)
            parent = f"{api.root}/orders/{order.id}" if order.id else self._draft_order(order)
            item = writing.as_draft(item, parent, reference, self._catalog)
            request = {"parent": api.root, "line_item": item}
            made = api.call(api.lines.create_line_item, request, repeatable=False)
        return self._line(made, Order(id_of(made.order), order.name, order.advertiser))

    def _draft_order(self, order: Order) -> str:
        api, mark = self._api, f"gdplanner order {order.code}"
        for found in api.every(
            api.orders.list_orders, "orders", f"externalOrderId = {order.number}"
        ):
            is_ours = mark in found.notes or f"({order.code})" in found.display_name
            if is_ours and not found.archived and reading.word(found.status) != "DELETED":
                return str(found.name)
        draft = {
            "display_name": f"{order.name} ({order.code})",  # names there must be unique
            "advertiser": self._advertiser(order.advertiser)
            or self._add_advertiser(order.advertiser),
            "trafficker": self._catalog.own_user,
            "external_order_id": order.number,
            "po_number": order.po_number[:_LONGEST_PO_NUMBER],
            "notes": f"From {mark}. Check the creative sizes, add creatives, and approve it.",
        }
        request = {"parent": api.root, "requests": [{"parent": api.root, "order": draft}]}
        return str(
            api.call(api.orders.batch_create_orders, request, repeatable=False).orders[0].name
        )

    def _advertiser(self, name: str) -> str | None:
        wanted = fold(name)
        for key, company in self._catalog.companies.items():
            if (
                reading.word(company.type_).endswith("ADVERTISER")
                and fold(company.display_name) == wanted
            ):
                return key
        return None

    def _add_advertiser(self, name: str) -> str:
        request = {
            "parent": self._api.root,
            "company": {"display_name": name, "type_": "ADVERTISER"},
        }
        made = self._api.call(self._api.companies.create_company, request, repeatable=False)
        self._catalog.companies[made.name] = made
        return str(made.name)

    def update(self, line: Line, values: Values, terms: Collection[str]) -> Line:
        item, paths = writing.item_of(values, terms, self._catalog)
        if not paths:
            return line
        item.name = self._name(line.id)
        if line.curve and RESHAPING & {*terms}:
            item.delivery_forecast_source = "HISTORICAL"
            paths += writing.CURVE_PATHS
        request = {"line_item": item, "update_mask": {"paths": paths}}
        return self._line(self._api.call(self._api.lines.update_line_item, request), line.order)

    def move(self, line: Line, state: State) -> Line:
        api, name = self._api, self._name(line.id)
        for action in _ACTIONS[state]:
            if action == "pause" and line.state == State.PAUSED:
                continue
            method = getattr(api.lines, f"batch_{action}_line_items")
            api.call(method, {"parent": api.root, "names": [name]}, repeatable=False)
        return self.reread(line)

    def set_curves(self, curves: Mapping[str, Steps]) -> None:
        requests = [
            {
                "line_item": writing.with_curve(self._name(key), steps, self._catalog.zone),
                "update_mask": {"paths": writing.CURVE_PATHS},
            }
            for key, steps in curves.items()
        ]
        batch = {"parent": self._api.root, "requests": requests}
        self._api.call(self._api.lines.batch_update_line_items, batch)

    def _name(self, line: str) -> str:
        return f"{self._api.root}/lineItems/{line}"

    def _line(self, item: Any, order: Order) -> Line:
        if not item.name:
            raise PassingError("Ad Manager answered without the line item.")
        today = timezone.localdate(timezone=self._catalog.zone)
        return reading.line_of(item, order, self._catalog, today)
