"""Creating and editing an order with its lines: all of it, or none."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from contracts.book.change_log import Edit, state_of
from contracts.book.current import Book
from contracts.book.errors import EditConflict
from contracts.book.lookup import fresh_order, order_with_external_id
from contracts.book.order_log import OrderEdit
from contracts.models import Advertiser, Change, Contract, Order
from contracts.selling.commit import commit
from contracts.selling.editing import assign, revise
from contracts.selling.fit import check_lines
from contracts.selling.signed import waits_for_manager
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.segments import fold, tidy
from gdplanner.errors import Conflict
from gdplanner.terms.declared import Values
from gdplanner.terms.external_ids import record_key

LABELS = {
    "name": "Name",
    "advertiser": "Advertiser",
    "agency": "Agency",
    "owner": "Owner",
    "po_number": "Purchase order",
    "external_id": "External id",
    "discount": "Discount",
    "commission": "Commission",
    "terms": "Terms",
}
PRICES = ("discount", "commission")

Problems = dict[str, Any]


def save_order(
    *,
    actor: User | None,
    values: Values,
    pk: int | None = None,
    version: int | None = None,
    whole: bool = False,
    overbook_reason: str = "",
    reason: str = "",
) -> Order:
    """Without `pk`, a new one. `values` has some of LABELS, and perhaps `lines`.

    A line is matched by its `id`, its external id or its name, and any other is new. One with
    `remove` is dropped, and so are those that are left out if the list is `whole`.
    """
    return _save(
        actor,
        lambda: fresh_order(pk, version) if pk else None,
        values,
        whole,
        overbook_reason,
        reason,
    )[0]


def upsert_order(
    *,
    actor: User | None,
    external_id: str,
    values: Values,
    version: int | None = None,
    must_exist: bool = False,
    overbook_reason: str = "",
    reason: str = "",
) -> tuple[Order, bool]:
    """By the CRM's own id, with all of its lines. Also returns whether it is new."""
    stated = {**values}

    def find() -> Order | None:
        stored = order_with_external_id(external_id)
        if (must_exist and not stored) or (stored and version not in (None, stored.version)):
            raise EditConflict(stored or Order(name=external_id, version=0))
        stated["external_id"] = stored.external_id if stored else external_id
        return stored

    return _save(actor, find, stated, True, overbook_reason, reason)


def _save(
    actor: User | None,
    find: Callable[[], Order | None],
    values: Values,
    whole: bool,
    overbook_reason: str,
    reason: str,
) -> tuple[Order, bool]:
    require(actor, Right.DECIDE if overbook_reason.strip() else Right.SELL)
    tries: list[tuple[Order, bool]] = []

    def prepare(book: Book) -> list[Edit | OrderEdit]:
        stored = find()
        draft = Draft(
            book, stored or Order(owner=actor), values, actor, whole, reason or overbook_reason
        )
        tries.append((draft.order, stored is None))
        check_lines(book, draft.edits, overbook_reason)
        return [draft.order_edit, *draft.edits]

    commit(prepare, actor=actor, reads_all=True)
    order, is_new = tries[-1]
    return fresh_order(order.pk), is_new


class Draft:
    """An order and its lines, changed in memory. Raises a ValidationError naming each bad field."""

    def __init__(
        self,
        book: Book,
        order: Order,
        values: Values,
        actor: User | None,
        whole: bool = False,
        reason: str = "",
    ) -> None:
        self._book, self._actor, self._reason = book, actor, reason
        self.order, self.order_edit = order, OrderEdit(order)
        self.edits: list[Edit] = []
        self.lines: list[Contract] = []  # in the order that they were stated in
        self._problems: Problems = {}
        self._advertisers = {fold(order.advertiser.name)} if order.pk else set()
        stored, inherited = order.lines, self._change_order(values)
        stated: Sequence[Values] = values.get("lines") or []
        if len(stated) > limits.ORDER_LINES:
            raise ValidationError(
                {"lines": f"The limit is {limits.ORDER_LINES} lines in an order."}
            )
        matches = self._match(stated, stored, whole)
        for index, (line, line_values) in enumerate(zip(matches, stated, strict=True)):
            with self._naming(f"lines.{index}."):
                self._change_line(line, line_values, inherited, index)
        for line in (line for line in stored if line not in matches):
            with self._naming("lines."):
                drop = whole and "lines" in values and not line.is_dead
                self._change_line(line, {"remove": drop}, inherited, 0)
        self._finish(stored)

    def _change_order(self, values: Values) -> dict[str, Any]:
        """Returns what its lines must take over."""
        order, before = self.order, _shown(self.order) if self.order.pk else None
        prices = {name: getattr(order, name) for name in PRICES}
        for name in filter(values.__contains__, LABELS):
            value = values[name]
            if name == "advertiser":
                self._name_advertiser(tidy(value))
            elif name == "terms":
                order.terms = "\n".join(value.strip().splitlines())
            else:
                setattr(order, name, tidy(value) if isinstance(value, str) else value)
        if not order.pk and "advertiser" not in values:
            self._problems["advertiser"] = "Name the advertiser."
        with self._naming(""):
            order.clean_fields(exclude={"advertiser", "owner"})
        if self._problems:
            raise ValidationError(self._problems)
        if order.status == Contract.Status.BOOKED and waits_for_manager(self._actor, self._book):
            self._hold_back(prices)
        return self._note(before)

    def _name_advertiser(self, name: str) -> None:
        if not 0 < len(name) <= limits.NAME_LENGTH:
            cause = f"Name the advertiser, in at most {limits.NAME_LENGTH} characters."
            self._problems["advertiser"] = cause
        elif fold(name) not in self._advertisers:
            self.order.advertiser = Advertiser(name=name, key=fold(name))
            self._advertisers.add(fold(name))

    def _hold_back(self, signed: dict[str, Any]) -> None:
        pending = self.order.pending_amendment
        for name, value in signed.items():
            asked = f"{getattr(self.order, name):.2f}"
            if asked not in (f"{value:.2f}", pending and pending.requested["order"].get(name)):
                self.order_edit.requested[name] = asked
            setattr(self.order, name, value)

    def _note(self, before: dict[str, str] | None) -> dict[str, Any]:
        order, after = self.order, _shown(self.order)
        changed = [name for name in LABELS if before and before[name] != after[name]]
        self.order_edit.notes += [
            "The terms were changed."
            if name == "terms"
            else f"{LABELS[name]}: {before[name] or 'none'} → {after[name] or 'none'}"
            for name in changed
            if before
        ]
        order.is_single &= "name" not in changed
        inherited: dict[str, Any] = {"advertiser": order.advertiser.name}
        return inherited | ({"owner": order.owner} if "owner" in changed else {})

    def _match(
        self, stated: Sequence[Values], stored: list[Contract], whole: bool
    ) -> list[Contract | None]:
        found: dict[int, Contract] = {}
        left = list(stored)

        def pair(is_it: Callable[[Values, Contract], object]) -> None:
            for index, values in enumerate(stated):
                alive_first = sorted(left, key=lambda line: line.is_dead)
                line = next((c for c in alive_first if is_it(values, c)), None)
                if line and index not in found:
                    found[index] = line
                    left.remove(line)

        def could_be(values: Values, line: Contract) -> bool:
            is_named = values.get("id") or (values.get("external_id") and line.external_id)
            return not is_named and not values.get("new")

        pair(lambda values, line: values.get("id") == line.pk)
        pair(lambda values, line: not values.get("id") and _same_record(values, line))
        pair(lambda v, line: could_be(v, line) and fold(v.get("name", "")) == fold(line.name))
        if whole:  # so that sending the same unnamed lines twice changes nothing
            pair(lambda v, line: could_be(v, line) and "name" not in v and not line.is_dead)
        for index, values in enumerate(stated):
            if values.get("id") and index not in found:
                cause = "The order has no such line, or it is listed twice."
                raise ValidationError({f"lines.{index}.id": cause})
        return [found.get(index) for index in range(len(stated))]

    def _change_line(
        self, line: Contract | None, values: Values, inherited: dict[str, Any], index: int
    ) -> None:
        if values.get("remove"):
            return self._drop(line) if line else None
        if fold(values.get("advertiser") or self.order.advertiser.name) not in self._advertisers:
            raise ValidationError({"advertiser": "A line has the advertiser of its order."})
        if line is None:
            name = f"{self.order.name[: limits.NAME_LENGTH - 10]}, line {index + 1}"
            name = str(values.get("product") or name)
            line = Contract(order=self.order, owner=self.order.owner, name=name)
            assign(line, {**values, **inherited}, self._book)
            self.edits.append(Edit(line, Change.Action.CREATE))
        elif line.status == Contract.Status.CANCELED:  # its own terms are closed
            edit = Edit.of(line, Change.Action.EDIT)
            assign(line, inherited, self._book)
            self.edits += [edit] * (state_of(line) != edit.before)
        else:
            self.edits += revise(
                self._book, line, {**values, **inherited}, self._actor, self._reason
            )
        return self.lines.append(line)

    def _drop(self, line: Contract) -> None:
        if line.status == Contract.Status.BOOKED:
            raise Conflict(
                f"“{line}” is booked, so it stays in the order. A manager can cancel it."
            )
        self.edits.append(Edit.of(line, Change.Action.CANCEL, "Removed from the order."))
        line.status, line.expires_at, line.is_dropped = Contract.Status.CANCELED, None, True
        line.external_id = ""  # so that it can be added again

    def _finish(self, stored: list[Contract]) -> None:
        if not self.lines and not self._problems:
            self._problems["lines"] = "An order needs at least one line."
        if len(self.lines) > limits.ORDER_LINES:
            self._problems["lines"] = f"The limit is {limits.ORDER_LINES} lines in an order."
        ids = [record_key(line.external_id) for line in self.lines if line.external_id]
        if len(set(ids)) < len(ids):
            self._problems["lines"] = "Two lines have the same external id."
        if self._problems:
            raise ValidationError(self._problems)
        if self.order.is_single and self.lines != stored:
            self.order.is_single = False
            self.order_edit.notes.append("Its lines were changed.")

    @contextmanager
    def _naming(self, place: str) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            self._problems |= {place + name: found for name, found in error.error_dict.items()}


def _same_record(values: Values, line: Contract) -> bool:
    stated = tidy(values.get("external_id") or "")
    return bool(stated) and record_key(stated) == record_key(line.external_id)


def _shown(order: Order) -> dict[str, str]:
    shown = {name: str(getattr(order, name) or "") for name in LABELS}
    return shown | {name: f"{Decimal(getattr(order, name)).normalize():f}%" for name in PRICES}
