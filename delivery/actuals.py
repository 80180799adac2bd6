"""Importing what the ad server delivered."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise

from django.db.models import Count, F, Max, Sum
from django.utils import timezone

from contracts.book.clock import locked_now
from contracts.models import Contract
from delivery.directory import Directory
from delivery.models import Actual
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.errors import InputError
from gdplanner.publisher.revisions import advance
from gdplanner.tables.contracts.actuals import ActualRow, ActualsFile
from gdplanner.wording import counted, day

_FAR_OVER = 1.15
_RISING_DAYS = 5


@dataclass(frozen=True)
class Imported:
    contracts: int
    days: int
    impressions: int
    warnings: list[str]

    def __str__(self) -> str:
        return (
            f"Imported {self.impressions:,} impressions for "
            f"{counted(self.contracts, 'contract')} on {counted(self.days, 'day')}."
        )


def import_actuals(
    *, actor: User | None, file: ActualsFile, skip_unknown: bool = False
) -> Imported:
    """All or nothing. A contract's day replaces what was stored for that contract and day."""
    require(actor, Right.IMPORT_DATA)
    with locked_now() as publisher:
        totals, warnings = _totals(file.rows, file.name, publisher.today, skip_unknown)
        Actual.objects.bulk_create(
            (Actual(contract_id=pk, day=on, impressions=n) for (pk, on), n in totals.items()),
            batch_size=1000,
            update_conflicts=True,
            unique_fields=["contract", "day"],
            update_fields=["impressions", "updated_at"],
        )
        contracts = {pk for pk, _ in totals}
        Contract.objects.filter(pk__in=contracts).update(updated_at=timezone.now())
        warnings = [*file.warnings, *warnings, *_doubts_about_totals(contracts), *_rising(totals)]
        advance(publisher)
    return Imported(len(contracts), len({on for _, on in totals}), totals.total(), warnings)


def _totals(
    rows: list[ActualRow], name: str, today: date, skip_unknown: bool
) -> tuple[Counter[tuple[int, date]], list[str]]:
    known = Directory()
    totals: Counter[tuple[int, date]] = Counter()
    problems, unknown, doubts = list[str](), dict[str, str](), dict[tuple[int, str], str]()
    seen: set[tuple[int, date, int]] = set()
    for row in rows:
        place = f"{name}, row {row.row}"
        try:
            contract = known.find(row)
        except InputError as error:
            problems += error.within(place).problems
            continue
        if contract is None:
            cause = f"No booked contract has the {row.by.replace('_', ' ')} “{row.contract}”."
            unknown.setdefault(row.contract, f"{place}: {cause}")
        elif row.day > today:
            problems.append(f"{place}: {day(row.day)} is in the future.")
        elif totals[contract.pk, row.day] + row.impressions > limits.GOAL:
            problems.append(f"{place}: The limit is {limits.GOAL:,} impressions a day.")
        else:
            totals[contract.pk, row.day] += row.impressions
            if row.impressions and (doubt := _doubt(row, contract, seen)):
                doubts.setdefault((contract.pk, doubt), f"{place}: “{contract}” {doubt}")
    if problems := problems + ([] if skip_unknown else list(unknown.values())):
        raise InputError.listing(problems)
    if not totals:
        raise InputError(f"{name}: No row is the delivery of a booked contract.")
    return totals, [*unknown.values(), *doubts.values()]


def _doubt(row: ActualRow, contract: Contract, seen: set[tuple[int, date, int]]) -> str | None:
    if (contract.pk, row.day, row.impressions) in seen:
        return "has the same row twice. Both count, so if that is a slip, import the days again."
    seen.add((contract.pk, row.day, row.impressions))
    if row.day < contract.start:
        return "delivered before its start. That doesn't count towards its goal."
    return "delivered after its end." if row.day > contract.end else None


def _rising(totals: Counter[tuple[int, date]]) -> Iterator[str]:
    """Running totals under a plain header would free inventory that is still owed."""
    for pk, keys in groupby(sorted(totals), key=lambda key: key[0]):
        counts = [totals[key] for key in keys]
        rises = all(earlier < later for earlier, later in pairwise(counts))
        if rises and len(counts) >= _RISING_DAYS and counts[-1] >= 1.5 * counts[0]:
            yield (
                f"The counts of “{Contract.objects.get(pk=pk)}” rise every day. If they are "
                "running totals, import those days again with each day's own figure."
            )


def _doubts_about_totals(ids: set[int]) -> Iterator[str]:
    contracts = Contract.objects.in_bulk(ids)
    stored = Actual.objects.filter(contract__in=ids, day__gte=F("contract__start"))
    sums = stored.values_list("contract").annotate(Sum("impressions"), Count("pk"), Max("day"))
    for pk, total, days, last in sums.order_by("contract"):
        contract = contracts[pk]
        if total > _FAR_OVER * contract.goal:
            yield (
                f"“{contract}” now has {total:,} of a goal of {contract.goal:,}, so it holds no "
                "more inventory. If the file has running totals, import daily figures."
            )
        if (missing := (min(last, contract.end) - contract.start).days + 1 - days) > 0:
            gap = counted(missing, "earlier day")
            yield f"“{contract}” has no actuals for {gap}, which count as 0."
