"""The book as of one revision, with its plan. Each process keeps the latest."""

import threading
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from contracts.book.clock import caught_up
from contracts.book.progress import Delivered, actual_totals, delivered, delivered_by
from contracts.book.reading import contracts_in_book
from contracts.book.solutions import planned
from contracts.models import Contract
from forecasting.scenarios import scenarios_of
from forecasting.supply import current_forecast, current_frequency_table, sellable
from gdplanner.engine.merging import Merged, carried_over, plannable
from gdplanner.engine.plan import Plan
from gdplanner.engine.scenarios.draws import Scenarios
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Demand, Terms
from gdplanner.engine.traffic import AnySupply, Supply
from gdplanner.engine.what_if import short_by_contract
from gdplanner.errors import InputError
from gdplanner.publisher.models import Publisher


@dataclass(frozen=True, eq=False)
class _Line:
    """What is worked out for one contract, and handed on to the next book if that is unchanged."""

    contract: Contract
    already: int  # delivered
    demand: Demand
    segments: Segments

    @cached_property
    def unknown_values(self) -> list[tuple[str, str]]:
        return self.contract.targeting.unknown_values(self.segments, excluded=False)


class Book:
    """Never changed once loaded, so threads may share it."""

    def __init__(self, publisher: Publisher) -> None:
        self.publisher, self.today = publisher, publisher.today
        self.forecast = current_forecast()
        self.sellable = sellable(self.forecast, publisher)  # by all of its segments
        table = current_frequency_table()
        self.frequencies = table.frequencies if table else None
        self._table_id = table and (table.pk, table.updated_at)
        self.contracts = contracts_in_book(self.today)
        self._by_id = {contract.pk: contract for contract in self.contracts}
        self._actuals = actual_totals(Contract.objects.in_book(self.today), self.today)
        self._plans: dict[frozenset[int], Plan] = {}
        self._solving = threading.Lock()
        self._coarser: Book | None = None  # the one that `telling_apart` made this from
        self._last_finer: tuple[frozenset[Targeting], Book] | None = None

    @cached_property
    def supply(self) -> Supply:
        """What it is planned on. Of a large forecast, the segments that the book tells apart."""
        return plannable(self.sellable, (contract.targeting for contract in self.contracts))

    def telling_apart(self, targetings: Iterable[Targeting]) -> "Book":
        """The same book, on segments that are fine enough for these as well.

        Call it before `demand` for a line that is not in the book, and take plans from the result.
        """
        if not isinstance(self.supply, Merged):
            return self
        wanted = frozenset(targetings)
        if (last := self._last_finer) and last[0] == wanted:
            return last[1]
        if (supply := plannable(self.supply, wanted)) is self.supply:
            return self
        finer = copy(self)
        finer.supply, finer._coarser, finer._last_finer = supply, self, None
        finer._plans, finer._solving = {}, threading.Lock()
        for by_segment in ("_lines", "demands", "scenarios"):
            vars(finer).pop(by_segment, None)
        self._last_finer = wanted, finer
        return finer

    @property
    def plan(self) -> Plan:
        return self.plan_without(())

    def find(self, pk: int) -> Contract | None:
        return self._by_id.get(pk)

    def without(self, contract: Contract | None) -> tuple[list[Contract], Plan]:
        """The other contracts, and their plan."""
        left_out = contract.pk if contract else None
        return [other for other in self.contracts if other.pk != left_out], self.plan_without(
            [left_out]
        )

    def plan_without(self, ids: Iterable[int | None]) -> Plan:
        left_out = frozenset(pk for pk in ids if pk is not None and pk in self._by_id)
        with self._solving:  # threads that want the same plan wait for one solve
            if left_out not in self._plans:
                if left_out:  # plans are large: keep the book's and one more
                    self._plans = {key: plan for key, plan in self._plans.items() if not key}
                self._plans[left_out] = self._solve(left_out)
            return self._plans[left_out]

    def _solve(self, left_out: frozenset[int]) -> Plan:
        if coarser := self._coarser:
            return carried_over(coarser.plan_without(left_out), coarser.supply, self.supply)
        demands = [demand for pk, demand in self.demands.items() if pk not in left_out]
        return planned(self.supply.counts, demands, is_the_book=not left_out)

    @cached_property
    def scenarios(self) -> Scenarios:
        """Of the same days and segments as `supply`."""
        return scenarios_of(self.forecast, self.publisher, self.supply.segments)

    @cached_property
    def demands(self) -> dict[int, Demand]:
        return {pk: line.demand for pk, line in self._lines.items()}

    @cached_property
    def _lines(self) -> dict[int, _Line]:
        global _made
        publisher, supply = self.publisher, self.supply
        settings = self.today, publisher.pacing_headroom, publisher.safety_margin
        basis = self.forecast and self.forecast.key, supply.segments, self._table_id, settings
        last_basis, known = _made
        known = known if last_basis == basis else {}
        made = {}
        for contract in self.contracts:
            line, already = known.get(contract.pk), self.delivered(contract).impressions
            if not line or line.contract is not contract or line.already != already:
                demand = self.demand(contract.terms, already)
                line = _Line(contract, already, demand, supply.segments)
            made[contract.pk] = line
        if not self._coarser:
            _made = basis, made
        return made

    @cached_property
    def misspelt(self) -> dict[Contract, str]:
        """Contracts that are short, and target a value that no traffic has, with a warning each.

        If the traffic spells that value differently, what they have sold is offered again.
        """
        if self._coarser:
            return self._coarser.misspelt
        unknown = [line.unknown_values for line in self._lines.values()]
        if not any(unknown):
            return {}
        return {
            contract: f"“{contract}” is short, and targets {values[0][0]} “{values[0][1]}”, which "
            "no traffic has. If the traffic spells it differently, correct that contract: until "
            "then, what it has sold is offered again."
            for contract, values, short in zip(
                self.contracts, unknown, short_by_contract(self.plan), strict=True
            )
            if values and short
        }

    @cached_property
    def estimated(self) -> list[Contract]:
        """Those whose frequency cap is planned on a guess."""
        capped = (contract for contract in self.contracts if contract.frequency_cap_text)
        return [contract for contract in capped if contract.terms.is_estimate(self.frequencies)]

    def delivered(self, contract: Contract) -> Delivered:
        if (
            contract.status == Contract.Status.BOOKED
            and self._by_id.get(contract.pk) is not contract
        ):
            return delivered_by(contract, self.today)  # its terms may have been changed
        return delivered(contract, self.today, self._actuals.get(contract.pk))

    def demand_of(self, contract: Contract) -> Demand:
        return self.demand(contract.terms, self.delivered(contract).impressions)

    def demand(self, terms: Terms, already: int = 0) -> Demand:
        return self._demand_on(self.supply, terms, already)

    def finest_demand(self, terms: Terms) -> Demand:
        """On `sellable`, which suits any targeting and no plan."""
        return self._demand_on(self.sellable, terms, 0)

    def _demand_on(self, supply: AnySupply, terms: Terms, already: int) -> Demand:
        headroom = float(self.publisher.pacing_headroom)
        try:
            return terms.demand(
                supply,
                today=self.today,
                delivered=already,
                headroom=headroom,
                frequencies=self.frequencies,
            )
        except InputError:  # a later import lacks an attribute that it targets
            anywhere = self._demand_on(supply, replace(terms, targeting=Targeting()), already)
            if terms.is_sponsorship:
                anywhere = replace(anywhere, goal=0)
            return replace(anywhere, match=np.zeros_like(anywhere.match))


# What the last book's demands rested on, and its lines by id.
_made: tuple[object, dict[int, _Line]] = None, {}
_latest: Book | None = None
_loading = threading.Lock()


def current_book() -> Book:
    global _latest
    while True:
        publisher = caught_up()
        with _loading:
            if _latest and _latest.publisher.revision_key == publisher.revision_key:
                return _latest
            book = Book(publisher)
            # Loading takes several queries and no lock, so a change may have fallen between them.
            if Publisher.objects.filter(revision_key=publisher.revision_key).exists():
                _latest = book
                return book
