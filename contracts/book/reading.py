"""Reading the book's contracts. A change touches few, so the last reading spares most work."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db import connection

from contracts.models import Contract

_MOST_BY_ID = 500  # with more that are new than this, all are read


class _Read(NamedTuple):
    row: Sequence[Any]  # its columns, its advertiser's and its order's, as the database gave them
    contract: Contract


_last: dict[int, _Read] = {}


def contracts_in_book(today: date) -> tuple[Contract, ...]:
    """In order of id. One whose rows are as they were is the same object as last time."""
    global _last
    in_book = Contract.objects.in_book(today).select_related("advertiser", "order").order_by("pk")
    with connection.cursor() as cursor:
        cursor.execute(*in_book.query.sql_with_params())
        rows = {row[0]: row for row in cursor.fetchall()}
    kept = {
        pk: read
        for pk, read in _last.items()
        if read.row == rows.get(pk) and not _has_read_more(read.contract)
    }
    wanted = rows.keys() - kept.keys()
    for contract in in_book if len(wanted) > _MOST_BY_ID else in_book.filter(pk__in=wanted):
        kept[contract.pk] = _Read(rows.get(contract.pk, ()), contract)
    _last = kept
    return tuple(kept[pk].contract for pk in sorted(kept))


def _has_read_more(contract: Contract) -> bool:
    """Such as its owner, who may have changed since."""
    own, orders = contract._state.fields_cache, contract.order._state.fields_cache
    return own.keys() != {"advertiser", "order"} or bool(orders)
