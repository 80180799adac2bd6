"""What a file of actuals would change, and what is doubtful in it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise
from typing import Any

from contracts.book.current import current_book
from contracts.models import Contract
from contracts.selling.sheets import drafts
from delivery.directory import Directory
from delivery.models import Actual
from gdplanner import limits
from gdplanner.engine.figures import Figures
from gdplanner.engine.update import updated
from gdplanner.errors import InputError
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
    number: int | None = None  # of the import, to undo it by

    def __str__(self) -> str:
        return (
            f"Imported {self.impressions:,} impressions for "
            f"{counted(self.contracts, 'contract')} on {counted(self.days, 'day')}."
        )


@dataclass(frozen=True)
class Line:
    """What a file does to one contract."""

    contract: Contract
    new_days: int
    changed_days: int
    same_days: int
    before: dict[date, int]
    after: dict[date, int]

    @property
    def total_before(self) -> int:
        return sum(self.before.values())

    @property
    def total_after(self) -> int:
        return sum(self.after.values())


class Changes:
    """What importing a file would do, worked out in memory."""

    def __init__(self, file: ActualsFile, today: date, skip_unknown: bool) -> None:
        self.totals, warnings, self.skipped = _totals(file.rows, file.name, today, skip_unknown)
        stated, self.stored = (
            defaultdict[int, dict[date, int]](dict),
            defaultdict[int, dict[date, int]](dict),
        )
        for (pk, on), count in self.totals.items():
            stated[pk][on] = count
        rows = Actual.objects.filter(contract__in=stated)
        for pk, on, count in rows.values_list("contract", "day", "impressions"):
            self.stored[pk][on] = count
        self.lines = [
            _line(contract, self.stored[contract.pk], stated[contract.pk])
            for contract in Contract.objects.filter(pk__in=stated).order_by("pk")
        ]
        doubts = (doubt for line in self.lines for doubt in _doubts_about_total(line))
        self.warnings = [*file.warnings, *warnings, *doubts, *_rising(self.totals)]

    @property
    def written(self) -> list[list[Any]]:
        """Each contract and day, with its count before and after."""
        return [
            [pk, on.isoformat(), self.stored[pk].get(on), count]
            for (pk, on), count in self.totals.items()
        ]

    @property
    def digest(self) -> str:
        return drafts.digest(self.written)

    @property
    def result(self) -> Imported:
        days = len({on for _, on in self.totals})
        return Imported(len(self.lines), days, self.totals.total(), self.warnings)

    def figures(self) -> tuple[Figures, Figures]:
        """The book's, before and after."""
        book = current_book()
        demands = dict(book.demands)
        for line in (line for line in self.lines if line.contract.pk in demands):
            contract = line.contract
            if past := [n for on, n in line.after.items() if contract.start <= on < book.today]:
                demands[contract.pk] = book.demand(contract.terms, sum(past))
        return book.plan.figures, updated(
            book.plan, book.supply.counts, list(demands.values())
        ).figures


def _line(contract: Contract, stored: dict[date, int], stated: dict[date, int]) -> Line:
    new = len(stated.keys() - stored.keys())
    same = sum(stored.get(on) == count for on, count in stated.items())
    return Line(contract, new, len(stated) - new - same, same, stored, stored | stated)


def _totals(
    rows: list[ActualRow], name: str, today: date, skip_unknown: bool
) -> tuple[Counter[tuple[int, date]], list[str], int]:
    """With warnings, and the number of rows that were skipped."""
    known, skipped = Directory(), 0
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
            skipped += 1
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
    return totals, [*unknown.values(), *doubts.values()], skipped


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


def _doubts_about_total(line: Line) -> Iterator[str]:
    contract = line.contract
    if not (counts := {on: count for on, count in line.after.items() if on >= contract.start}):
        return
    if (
        not contract.terms.is_sponsorship
        and (total := sum(counts.values())) > _FAR_OVER * contract.goal
    ):
        yield (
            f"“{contract}” now has {total:,} of a goal of {contract.goal:,}, so it holds no "
            "more inventory. If the file has running totals, import daily figures."
        )
    due = contract.terms.weekdays.count(contract.start, min(max(counts), contract.end))
    if (missing := due - len(counts)) > 0:
        gap = counted(missing, "earlier day")
        yield f"“{contract}” has no actuals for {gap}, which count as 0."
