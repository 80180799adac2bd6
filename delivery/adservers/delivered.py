"""Reading what the lines delivered."""

from collections.abc import Iterator
from datetime import date, timedelta

from contracts.models import Contract
from delivery.actuals import import_actuals
from delivery.adservers.models import Link
from delivery.adservers.session import RESTATED, Session
from delivery.models import Actual
from gdplanner.tables.contracts.actuals import ActualRow, ActualsFile
from gdplanner.wording import counted, period

_FURTHEST_BACK = timedelta(days=3 * 365)
_DAY = timedelta(1)


def read_delivery(session: Session) -> str:
    last = session.yesterday
    signed = Link.objects.exclude(line="").filter(
        contract__status__in=[Contract.Status.BOOKED, Contract.Status.CANCELED], is_missing=False
    )
    firsts = {
        link: first
        for link in signed.select_related("contract")
        if (first := _first_unsettled(link, last)) <= min(last, link.contract.end)
    }
    if not firsts:
        return "No line from there has started."
    first = min(firsts.values())
    reported = session.server.delivery(first, last, session.progress)
    rows = list(_changed(firsts, first, last, reported))
    if rows:
        name = f"{session.name} delivery, {period(first, last)}"
        stored = import_actuals(actor=None, file=ActualsFile(name, rows), skip_unknown=True)
        session.note("change", str(stored))
    if reported:
        through = max(on for _, on in reported)
        Link.objects.filter(pk__in=[link.pk for link in firsts]).update(delivery_through=through)
    else:
        session.note("warning", f"{session.name} reports no delivery at all for these days.")
    outcome = (
        f"{counted(len(rows), 'daily count')} new or restated" if rows else "nothing has changed"
    )
    return f"Read {period(first, last)} for {counted(len(firsts), 'line')}: {outcome}."


def _first_unsettled(link: Link, last: date) -> date:
    settled = min(link.delivery_through, last) - RESTATED if link.delivery_through else date.min
    return max(link.contract.start, settled + _DAY, last - _FURTHEST_BACK)


def _changed(
    firsts: dict[Link, date], first: date, last: date, reported: dict[tuple[str, date], int]
) -> Iterator[ActualRow]:
    """A day with no row delivered nothing. Left blank, it would be estimated as on pace.

    But a day that is missing for every line is a gap in the report, and wipes out no count.
    """
    actuals = Actual.objects.filter(day__gte=first).values_list("contract", "day", "impressions")
    stored = {(pk, on): count for pk, on, count in actuals.iterator()}
    covered = {on for _, on in reported}
    for link, since in firsts.items():
        contract = link.contract
        for on in (since + timedelta(n) for n in range((last - since).days + 1)):
            count, was = reported.get((link.line, on), 0), stored.get((contract.pk, on))
            is_due = contract.is_holding and on <= contract.end
            if (count or is_due) if was is None else (count != was and on in covered):
                yield ActualRow(0, str(contract.pk), "number", on, count)
