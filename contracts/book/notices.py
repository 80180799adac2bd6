"""Who is told about an order, and in which words."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import cache

from django.urls import reverse
from django.utils import timezone

from contracts.book.lookup import with_names
from contracts.models import Amendment, Change, Contract, Order
from gdplanner import wording
from gdplanner.accounts.models import User
from gdplanner.notifications.models import Kind
from gdplanner.notifications.notices import (
    Notice,
    managers,
    notify,
    notify_all,
    untold,
    withdraw,
    withdraw_all,
)
from gdplanner.publisher.models import Publisher

LAPSE_NOTICE = timedelta(days=1)

_DECISIONS: dict[str, str] = {
    Change.Action.ACCEPT: "accepted",
    Change.Action.OVERBOOK: "accepted",
    Change.Action.REJECT: "rejected",
    Change.Action.CANCEL: "canceled",
}


def order_waits(order: Order, actor: User | None) -> None:
    text = f"{_named(order)} waits for approval{_by(actor, ', from')}."
    notify(Kind.WAITING, managers(), text, order.get_absolute_url(), _submitted(order), actor=actor)


def orders_wait_no_longer(orders: Iterable[Order]) -> None:
    withdraw_all(Kind.WAITING, map(_submitted, orders))


def amendment_waits(amendment: Amendment) -> None:
    actor, url = amendment.created_by, reverse("contracts:amendment", args=[amendment.pk])
    text = f"A change to {_named(amendment.order)} waits for approval{_by(actor, ', from')}."
    notify(Kind.WAITING, managers(), text, url, str(amendment), actor=actor)


def amendment_closed(amendment: Amendment) -> None:
    withdraw(Kind.WAITING, str(amendment))
    if amendment.status in (Amendment.Status.APPROVED, Amendment.Status.REJECTED):
        order, actor = amendment.order, amendment.decided_by
        text = f"The change to {_named(order)} was {amendment.status}{_by(actor)}."
        people, url = [amendment.created_by, order.owner], order.get_absolute_url()
        notify(Kind.DECIDED, people, f"{text} {amendment.reason}", url, str(amendment), actor=actor)


def lines_changed(entries: Iterable[Change], actor: User | None) -> None:
    """Lines of one order that are decided together make one notice."""
    decided: dict[tuple[int, str], list[Change]] = {}
    ended_holds = set()
    for entry in entries:
        before, after, order = entry.before, entry.after, entry.contract.order_id
        if before and entry.action in _DECISIONS:
            decided.setdefault((order, _DECISIONS[entry.action]), []).append(entry)
        # The warning of a hold that did lapse stays, as its owner has yet to hear of that.
        until = before and entry.action != Change.Action.EXPIRE and before["expires_at"]
        if until and (after["status"], after["expires_at"]) != (Contract.Status.RESERVED, until):
            ended_holds.add(_hold(order, datetime.fromisoformat(until)))
    withdraw_all(Kind.HOLD_LAPSING, ended_holds)
    named = Order.objects.select_related("advertiser", "owner").prefetch_related("all_lines")
    orders = named.in_bulk({order for order, _ in decided})
    notices = [_decision(orders[pk], done, each, actor) for (pk, done), each in decided.items()]
    notify_all(Kind.DECIDED, notices, actor=actor)


def _decision(order: Order, done: str, entries: list[Change], actor: User | None) -> Notice:
    first, what = entries[0], f"{_named(order)} was"
    if len(entries) < len(order.lines):
        which = wording.quote(first.contract.name) if len(entries) == 1 else f"{len(entries)} lines"
        what = f"In {_named(order)}, {which} {'was' if len(entries) == 1 else 'were'}"
    people = [order.owner, *(entry.contract.owner for entry in entries)]
    key = f"line {first.contract.pk} version {first.contract.version}"
    text = f"{what} {done}{_by(actor)}. {'' if done == 'accepted' else first.reason}"
    return Notice(people, text, order.get_absolute_url(), key)


def warn_of_lapsing_holds() -> None:
    now, zone = timezone.now(), Publisher.load().zone
    held = with_names().filter(status=Contract.Status.RESERVED)
    held = held.select_related("order__owner", "order__advertiser")
    stand_ins = cache(managers)
    notices = []
    for line in held.filter(expires_at__range=(now, now + LAPSE_NOTICE)):
        assert line.expires_at
        order, at = line.order, line.expires_at.astimezone(zone)
        text = f"The hold on {_named(order)} lapses at {at:%H:%M} on {wording.day(at.date())}."
        owners = [owner for owner in (order.owner, line.owner) if owner and owner.is_active]
        key = _hold(order.pk, at)
        notices.append(Notice(owners or stand_ins(), text, order.get_absolute_url(), key))
    notify_all(Kind.HOLD_LAPSING, untold(Kind.HOLD_LAPSING, notices))


def _named(order: Order) -> str:
    return f"{wording.quote(order.name)} for {wording.shortened(order.advertiser.name)}"


def _by(actor: User | None, word: str = " by") -> str:
    return f"{word} {actor}" if actor else ""


def _submitted(order: Order) -> str:
    assert order.submitted_at
    return f"order {order.pk} at {order.submitted_at.timestamp()}"


def _hold(order: int, until: datetime) -> str:
    return f"order {order} until {until.timestamp()}"
