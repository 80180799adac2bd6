"""What a manager must give a reason for."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain

from contracts.book.current import Book
from contracts.catalog.pricing import floor_cpm
from contracts.catalog.rates import ListPrice, is_below_floor, list_price_of
from contracts.models import Contract, Order
from contracts.quoting.chances import chance_of_lines
from gdplanner.engine.quote import quote
from gdplanner.wording import price


def concerns(
    book: Book,
    order: Order,
    lines: Sequence[Contract],
    *,
    by_scarcity: bool = False,
    by_chance: bool = True,
) -> list[str]:
    """A sentence each. A product's floor always holds. A line with none is held to the floor that
    scarcity sets, but only on pages, because released clients of the API accept at any price.
    A quick verdict leaves out the chance.
    """
    found = list(_discount(book, order))
    for line in (line for line in lines if not line.make_good_for_id):
        if (listed := list_price_of(line)) and listed.floor:
            found += [_below(line, listed)] * is_below_floor(line, listed)
        elif by_scarcity and (floor := floor_above(book, line)):
            found.append(
                f"The CPM of {price(round(line.cpm, 2))} on “{line}” is below the floor of {floor}."
            )
    return found + low_chance(book, lines if by_chance else ())


def low_chance(book: Book, lines: Sequence[Contract], chance: float | None = None) -> list[str]:
    """`chance` is theirs together, if that is at hand."""
    if (least := book.publisher.least_chance) is None:
        return []
    chance = chance_of_lines(book, lines) if chance is None else chance
    if chance is None or round(100 * chance) >= least:
        return []
    return [f"The chance of full delivery is {chance:.0%}, which is below the limit of {least}%."]


def _below(line: Contract, listed: ListPrice) -> str:
    return (
        f"The price of “{line}”{', after the discount,' * bool(line.order.discount)} is below its "
        f"product's floor of {price(listed.floor)} {listed.unit}."
    )


def concerns_of_all(book: Book, lines: Sequence[Contract], *, by_scarcity: bool) -> list[str]:
    """For lines of several orders."""
    found = (
        concerns(book, line.order, [line], by_scarcity=by_scarcity, by_chance=False)
        for line in lines
    )
    return [*dict.fromkeys(chain.from_iterable(found)), *low_chance(book, lines)]


def floor_above(book: Book, line: Contract) -> Decimal | None:
    """The floor CPM of its inventory, if its price is below that."""
    exchange = book.publisher.exchange_cpm
    if line.cpm >= floor_cpm(exchange, 1) or not line.goal:  # which spares most lines a full quote
        return None
    book = book.telling_apart([line.targeting])
    scarcity = quote(book.plan_without([line.pk]), book.demand_of(line)).scarcity
    return floor if line.cpm < (floor := floor_cpm(exchange, scarcity)) else None


def _discount(book: Book, order: Order) -> Iterator[str]:
    limit = book.publisher.discount_limit
    if limit is not None and order.discount > limit:
        shown = (f"{percent.normalize():f}%" for percent in (order.discount, limit))
        yield "The discount of {} is past the limit of {}.".format(*shown)
