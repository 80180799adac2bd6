"""Contracts from and to spreadsheets."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError

from contracts.book.change_log import Edit, state_of
from contracts.book.current import Book, current_book
from contracts.book.lookup import with_names
from contracts.models import Change, Contract
from contracts.selling.commit import commit
from contracts.selling.editing import amend, assign, edited
from contracts.selling.fit import check_together
from forecasting.supply import NO_TRAFFIC
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.oversold import NOTICEABLE
from gdplanner.engine.segments import fold
from gdplanner.errors import Conflict, InputError
from gdplanner.tables.contracts import ContractFile, ContractRow
from gdplanner.tables.contracts.targeting_check import check_targeting
from gdplanner.terms.declared import DEFAULTS, TERMS
from gdplanner.wording import compact, counted

Status = Contract.Status

NO_ADVERTISER = "(no advertiser)"
_NOT_SIGNED = re.compile(
    r"(?i)(?:\b|_|closed)(?:lost|rejected|declined|cancell?ed|expired"
    r"|candidate|reserved|draft|prospecting|qualification|proposal|negotiation)\b"
)
_ROW_NUMBER = re.compile(r"#?\d{1,4}")
HEADERS = (*(term.header for term in TERMS.values()), "status", "owner")


def as_rows(contracts: Iterable[Contract]) -> Iterator[list[Any]]:
    for contract in contracts:
        cells = [TERMS[name].type.cell(value) for name, value in contract.values.items()]
        yield [*cells, str(contract.status), contract.owner.username if contract.owner else ""]


@dataclass
class Imported:
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    booked: int = 0  # of those that were created or updated
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return (
            f"Created {counted(self.created, 'contract')}, updated {self.updated:,} "
            f"and left {self.unchanged:,} unchanged."
        ) + f" Booked {self.booked:,} of them." * bool(self.booked)


def import_contracts(*, actor: User | None, file: ContractFile, booked: bool) -> Imported:
    """All or nothing. `booked` is for contracts that are signed, so it skips the fit check.

    A row is a stored contract if it has its external id or, without one, if it is the same in
    every way. So importing a file again never sells its inventory twice.
    """
    require(actor, Right.DECIDE if booked else Right.SELL)
    rows, name = file.rows, file.name
    if not rows:
        raise InputError(f"{name}: The file has no contracts.")
    result = Imported()

    def prepare(book: Book) -> list[Edit]:
        if book.forecast is None and any(row.terms.targeting.all_rules for row in rows):
            raise InputError(f"{NO_TRAFFIC} Import it first: targeting uses its attributes.")
        result.warnings = [*file.warnings, *check_targeting(file, book.supply.segments)]
        edits, problems = [], []
        namesakes = {(fold(c.name), c.start, c.end) for c in book.contracts}
        for row, stored in zip(rows, _stored(rows), strict=True):
            place = f"{name}, row {row.row}"
            try:
                if stored and _is_another_deal(row, stored):
                    problems.append(
                        f"{place}: The id “{row.external_id}” belongs to “{stored}” of "
                        f"{stored.advertiser}, and this row is “{row.name}”. If it is another "
                        "deal, give it another id. If not, rename the contract on its page first."
                    )
                elif stored and booked and stored.status in (Status.REJECTED, Status.CANCELED):
                    result.warnings.append(f"{place}: “{stored}” is {stored.status}, and stays so.")
                elif booked and _NOT_SIGNED.search(row.status):
                    result.warnings.append(
                        f"{place}: Its status is “{row.status}”, so it is skipped."
                    )
                else:
                    if doubt := _doubt(row, stored, namesakes):
                        result.warnings.append(f"{place}: {doubt}")
                    edits += _edits(book, row, stored, actor, booked)
            except ValidationError as error:
                problems += [f"{place}, {k}: {' '.join(v)}" for k, v in error.message_dict.items()]
            except Conflict as error:
                problems.append(f"{place}: {error}")
        if problems:
            raise InputError.listing(problems)
        if not booked:
            check_together(book, edits)
        result.created = sum(edit.before is None for edit in edits)
        result.updated = len(edits) - result.created
        result.unchanged = len(rows) - len(edits)
        result.booked = sum((e.before or {}).get("status") != Status.BOOKED for e in edits) * booked
        return edits

    commit(prepare, actor=actor, reads_all=True)
    if booked and (short := current_book().plan.figures.undeliverable) >= NOTICEABLE:
        result.warnings.insert(0, f"The book is oversold: {compact(short)} can't be delivered.")
    return result


def _is_another_deal(row: ContractRow, stored: Contract) -> bool:
    """Two sheets that each number their rows from 1 must not overwrite each other."""
    if fold(row.name) == fold(stored.name):
        return False
    other_advertiser = row.advertiser and fold(row.advertiser) != stored.advertiser.key
    return bool(other_advertiser or _ROW_NUMBER.fullmatch(row.external_id))


def _doubt(
    row: ContractRow, stored: Contract | None, namesakes: set[tuple[Any, ...]]
) -> str | None:
    untargeted = "targeting" in row.stated and not row.terms.targeting.all_rules
    if stored and stored.targeting_text and untargeted:
        return f"“{stored}” had targeting, and is now run of site."
    if stored and fold(stored.name) != fold(row.name):
        return f"“{stored}” has this row's id, so it was updated and is now “{row.name}”."
    if not stored and (fold(row.name), row.terms.start, row.terms.end) in namesakes:
        return (
            f"The book has another “{row.name}” on these dates. If this replaces it, cancel that."
        )
    return None


def _stored(rows: list[ContractRow]) -> Iterator[Contract | None]:
    by_id: dict[str, Contract] = {}
    twins: dict[tuple[Any, ...], list[Contract]] = defaultdict(list)
    for c in with_names().order_by("pk"):
        by_id[c.external_id] = c
        twins[c.name, c.advertiser.key, c.cpm, c.terms].append(c)
    claimed = {row.external_id for row in rows} - {""}
    for row in rows:
        if row.external_id:
            yield by_id.get(row.external_id)
            continue
        same = twins[row.name, fold(row.advertiser or NO_ADVERTISER), row.cpm, row.terms]
        twin = next((c for c in same if c.external_id not in claimed), None)
        if twin:
            same.remove(twin)
        yield twin


def _edits(
    book: Book, row: ContractRow, stored: Contract | None, actor: User | None, booked: bool
) -> list[Edit]:
    values = row.values | {"advertiser": row.advertiser or NO_ADVERTISER}
    if stored is None:
        contract = Contract(owner=actor, status=Status.BOOKED if booked else Status.CANDIDATE)
        assign(contract, values, book)
        return [Edit(contract, Change.Action.IMPORT_BOOKED if booked else Change.Action.CREATE)]
    unnamed = {name for name in ("advertiser", "external_id") if not row.values[name]}
    for name in (
        DEFAULTS.keys() - row.stated | unnamed
    ):  # a sheet with no prices doesn't make them 0
        del values[name]
    if not booked:
        return edited(book, stored, values, "")
    edit = Edit.of(stored, Change.Action.IMPORT_BOOKED)
    amend(stored, values, book)
    stored.status, stored.expires_at = Status.BOOKED, None
    return [edit] if state_of(stored) != edit.before else []
