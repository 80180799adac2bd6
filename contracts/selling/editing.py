"""Creating and editing contracts. Neither can set a status or get round the fit check."""

from copy import copy
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError

from contracts.book.change_log import Edit, state_of
from contracts.book.checks import targeting_problem
from contracts.book.current import Book
from contracts.book.errors import EditConflict, WrongStatus
from contracts.book.lookup import fresh
from contracts.book.progress import delivered
from contracts.book.sponsorships import expected_count
from contracts.catalog.rates import list_price, outside_problem, terms_from
from contracts.models import Advertiser, Change, Contract
from contracts.quoting.quotes import quote_contract
from contracts.quoting.stored import is_current, latest_quote
from contracts.selling.commit import commit, commit_locked
from contracts.selling.errors import DoesNotFit
from contracts.selling.signed import (
    check_not_finished,
    described,
    is_already_asked,
    signed_changes,
    waits_for_manager,
)
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.segments import fold, tidy
from gdplanner.engine.terms import Terms
from gdplanner.errors import Conflict
from gdplanner.terms.declared import PLANNED, SIGNED, TERMS, Values, conflicts, values_of
from gdplanner.terms.money import Pricing, minor_digits

FIELDS = (*TERMS, "owner", "product")  # what `values` may hold. The advertiser is given by name


def create_contract(*, actor: User | None, values: Values) -> Contract:
    require(actor, Right.SELL)
    contract = Contract(owner=actor)

    def prepare(book: Book) -> list[Edit]:
        assign(contract, values, book)
        return [Edit(contract, Change.Action.CREATE)]

    commit_locked(prepare, actor=actor)
    return contract


def update_contract(
    *,
    actor: User | None,
    pk: int,
    values: Values,
    version: int | None = None,
    overbook_reason: str = "",
    reason: str = "",
) -> Contract:
    """`reason` is a manager's, for changing a line that has finished."""
    require(actor, Right.DECIDE if overbook_reason.strip() else Right.SELL)
    commit(
        lambda book: edited(book, fresh(pk, version), values, overbook_reason, actor, reason),
        actor=actor,
    )
    return fresh(pk)


def edited(
    book: Book,
    contract: Contract,
    values: Values,
    overbook_reason: str,
    actor: User | None = None,
    reason: str = "",
) -> list[Edit]:
    """One line by itself, checked for fit. Empty if nothing changes."""
    terms = contract.terms
    edits = revise(book, contract, values, actor, reason or overbook_reason)
    check_advertiser(contract)
    if edits and contract.is_holding and contract.terms != terms:
        edits[0].quote = quote = quote_contract(book, contract)
        if edits[0].needs_room and not quote["fits"]:
            if not overbook_reason.strip():
                raise DoesNotFit.quoted(contract, quote)
            edits[0].action, edits[0].reason = Change.Action.OVERBOOK, overbook_reason.strip()
    return edits


def check_advertiser(line: Contract) -> None:
    if not line.order.is_single and line.advertiser.pk != line.order.advertiser_id:
        cause = f"It is a line of the order “{line.order}”. Change the advertiser there."
        raise ValidationError({"advertiser": cause})


def revise(
    book: Book, contract: Contract, values: Values, actor: User | None, reason: str
) -> list[Edit]:
    """Changes it in memory, but holds back what must wait for a manager. Checks no fit."""
    edit, terms = Edit.of(contract, Change.Action.EDIT), contract.terms
    if contract.status == Contract.Status.BOOKED and actor:
        amend(wanted := copy(contract), values, book)
        if (changes := signed_changes(contract, wanted)) and waits_for_manager(actor, book):
            values = {name: value for name, value in values.items() if name not in SIGNED}
            if not is_already_asked(contract, changes):
                edit.action, edit.requested = Change.Action.REQUEST, changes
                edit.reason = "\n".join(
                    "{}: {} → {}".format(*c) for c in described(contract, changes)
                )
        elif changes:
            check_not_finished(book, contract, reason)
            edit.reason = reason.strip()
    amend(contract, values, book)
    if state_of(contract) == edit.before and not edit.requested:
        return []
    if contract.status == Contract.Status.CANCELED:
        raise WrongStatus(contract, "edited")
    in_book = contract.is_holding and contract.pause != Contract.Pause.RELEASED
    edit.needs_room = (
        in_book and contract.terms != terms and not _is_only_less(contract.terms, terms)
    )
    return [edit]


def _is_only_less(new: Terms, old: Terms) -> bool:
    """Asking for less of the same can hurt nobody, even in an oversold book."""
    less = new.goal < old.goal or (new.share or 0) < (old.share or 0)
    return less and replace(new, goal=old.goal, share=old.share) == old


def amend(contract: Contract, values: Values, book: Book) -> None:
    """Like `assign`, but takes the lower of what the old and the new terms would have delivered.

    Doubling a goal must not double its past, and correcting a slip must not keep the slip's.
    """
    line, so_far = _straight_line(contract), delivered(contract, book.today)
    assign(contract, values, book)
    if contract.status == Contract.Status.BOOKED and line != _straight_line(contract):
        contract.estimate_from, contract.estimate_base = None, 0
        base = min(so_far.impressions, delivered(contract, book.today).impressions)
        contract.estimate_from, contract.estimate_base = book.today, base


def _straight_line(contract: Contract) -> tuple[object, ...]:
    return contract.goal, contract.start, contract.end, contract.weekdays


def assign(contract: Contract, values: Values, book: Book) -> None:
    """Raises a ValidationError that names each bad field."""
    problems: dict[str, Any] = {}
    targeting, product = contract.targeting, contract.product
    values = _with_what_it_implies(contract, _with_its_product(contract, values))
    was = contract.terms if contract.pk and contract.is_sponsorship else None
    expected = contract.goal
    for field in filter(values.__contains__, FIELDS):
        value = tidy(values[field]) if isinstance(values[field], str) else values[field]
        if field != "advertiser":
            setattr(contract, field, value)
        elif not 0 < len(value) <= limits.NAME_LENGTH:
            problems[field] = f"Name the advertiser, in at most {limits.NAME_LENGTH} characters."
        elif not contract.advertiser_id or contract.advertiser.key != fold(value):
            contract.advertiser = Advertiser(name=value, key=fold(value))
    try:
        contract.clean_fields(exclude={"advertiser", "owner", "order", "product", "make_good_for"})
    except ValidationError as error:
        problems |= error.error_dict
    if not problems.keys() & SIGNED:
        problems |= conflicts(values_of(contract.terms) | _amounts(contract))
    if contract.make_good_for_id and (contract.cpm or contract.rate):
        problems["rate" if contract.rate else "cpm"] = "A make-good is free."
    if contract.targeting != targeting and (problem := targeting_problem(contract.targeting, book)):
        problems["targeting"] = problem
    sold = contract.product, contract.targeting
    if sold != (product, targeting) and (problem := outside_problem(*sold, book.sellable.segments)):
        problems.setdefault("targeting", problem)
    if problems:
        raise ValidationError(problems)
    if contract.status != Contract.Status.BOOKED or not contract.pk:
        contract.minor_digits = minor_digits(book.publisher.currency)
    contract.expect(expected if contract.terms == was else expected_count(book, contract.terms))


def _amounts(contract: Contract) -> dict[str, Any]:
    return {name: getattr(contract, name) for name in ("goal", "pricing", "rate")}


def _with_its_product(contract: Contract, values: Values) -> Values:
    """A newly chosen product fills in what isn't stated. On a signed line it is only a label."""
    product = values.get("product")
    if product is None or product == contract.product or contract.status == Contract.Status.BOOKED:
        return values
    if product.is_retired:
        raise ValidationError({"product": f"“{product}” is retired. Choose another, or none."})
    usual = terms_from(product)
    if values.get("kind", product.kind) != product.kind:
        usual = {name: usual[name] for name in ("targeting", "pricing")}
    if "cpm" in values and values.get("rate") is None:
        usual["pricing"] = Pricing.CPM
    filled = usual | {**values}
    start = filled.get("start", contract.start)
    if not start or "cpm" in values or values.get("rate") is not None:
        return filled
    if filled["pricing"] != product.pricing:
        raise ValidationError({"pricing": f"“{product}” is priced in another way. Give a price."})
    listed = list_price(product, start, filled["targeting"], filled.get("share"))
    return filled | {listed.field: listed.price}


def _with_what_it_implies(contract: Contract, values: Values) -> Values:
    """A change of kind or of pricing leaves the old one's goal, share or rate behind."""
    if (pricing := values.get("pricing", contract.pricing)) != contract.pricing:
        values = {"rate": None, **values}
    if pricing != Pricing.CPM:  # its CPM is then the effective one, and read-only
        values = {name: value for name, value in values.items() if name != "cpm"}
    # An answer's goal is the expected count, and a client may send the answer back.
    if contract.is_sponsorship and values.get("kind", contract.kind) == contract.kind:
        return (
            {**values, "goal": 0} if values.get("goal", contract.goal) == contract.goal else values
        )
    if values.get("kind", contract.kind) != contract.kind:
        return {"goal": 0, "share": None, **values}
    return values


def apply_offer(*, actor: User, pk: int, change: str, version: int | None = None) -> Contract:
    require(actor, Right.SELL)

    def prepare(book: Book) -> list[Edit]:
        contract = fresh(pk, version)
        stored = latest_quote(contract)
        if contract.status != Contract.Status.CANDIDATE:
            raise WrongStatus(contract, "given a counter-offer")
        if stored and stored.contract_version != contract.version:
            raise EditConflict(contract)
        offers = stored.detail["offers"] if stored and stored.detail else []
        offer = next((offer for offer in offers if offer["change"] == change), None)
        if offer is None or not is_current(contract, book.publisher):
            raise Conflict("The book has changed since that offer was found. Look again.")
        values = {name: term.type.from_json(offer[name]) for name, term in PLANNED.items()}
        if contract.is_sponsorship:
            del values["goal"]  # the expected count
        edits = edited(book, contract, values, "")
        for edit in edits:
            edit.reason = f"Counter-offer: {offer['summary']}"
        return edits

    commit(prepare, actor=actor)
    return fresh(pk)


def add_note(*, actor: User, pk: int, text: str) -> Change:
    require(actor, Right.SELL)
    if not text.strip():
        raise ValidationError({"text": "A note needs some text."})
    state = state_of(fresh(pk))
    return Change.objects.create(
        contract_id=pk,
        actor=actor,
        action=Change.Action.NOTE,
        before=state,
        after=state,
        reason=text.strip(),
    )
