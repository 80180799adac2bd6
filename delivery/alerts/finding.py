"""Finding the booked lines that are behind, or whose chance is low or has fallen."""

from collections.abc import Iterator

from django.db import transaction
from django.db.models import Q

from contracts.book.current import Book
from contracts.models import Chance, Contract
from contracts.models.contract import revenue
from delivery.alerts.reading import reasons
from delivery.curves.current import stored_curves
from delivery.models import Alert, Curve
from delivery.pacing import ON_TRACK, Pace, paces
from gdplanner.engine.chance.shares import SAFE
from gdplanner.notifications.models import Kind
from gdplanner.notifications.notices import Notice, managers, notify_all, withdraw_all
from gdplanner.wording import money, quote

FALL = 0.2  # from the highest chance that a line has had
LOW = 0.5


def store_alerts(book: Book) -> None:
    """People are told of a line once, however long it stays at risk."""
    revision, found = book.publisher.revision, list(_alerts(book))
    with transaction.atomic():
        if Alert.objects.filter(revision__gt=revision).exists():  # workers finish in any order
            return
        known = set(Alert.objects.values_list("contract", flat=True))
        recovered = known - {alert.contract_id for alert in found}
        Alert.objects.filter(contract__in=recovered).delete()
        withdraw_all(Kind.BEHIND, map(_key, recovered))
        changing = ["revision", "pace", "chance", "fell_from", "assumed"]
        changing += ["short", "revenue_at_risk"]
        Alert.objects.bulk_create(
            found, 500, update_conflicts=True, unique_fields=["contract"], update_fields=changing
        )
        _tell([alert for alert in found if alert.contract_id not in known], book)


def _alerts(book: Book) -> Iterator[Alert]:
    chances = {one.contract_id: one for one in Chance.objects.defer("missed_in")}
    curves = {curve.contract_id: curve for curve in stored_curves(book.today)}
    behind = {
        row.contract.pk: row.pace
        for row in paces(book.today, Q(end__gte=book.today))
        if _is_behind(row, curves.get(row.contract.pk))
    }
    for line in book.contracts:
        if line.status != Contract.Status.BOOKED or not (stored := chances.get(line.pk)):
            continue
        pace, chance = behind.get(line.pk), stored.chance
        has_fallen = chance < SAFE and round(stored.highest - chance, 4) >= FALL
        # Days past the forecast offer nothing, but that says nothing of their traffic.
        is_doubtful = (has_fallen or chance < LOW) and line.end <= book.supply.last_day
        if pace is None and not is_doubtful:
            continue
        at_its_pace = 0 if pace is None else line.goal * (1 - pace)
        short = round(max(at_its_pace, stored.expected_shortfall * is_doubtful))
        yield Alert(
            contract=line,
            revision=book.publisher.revision,
            pace=pace,
            chance=chance if is_doubtful else None,
            fell_from=stored.highest if has_fallen and is_doubtful else None,
            assumed=stored.assumed,
            short=short,
            revenue_at_risk=revenue(short, line.cpm),
        )


def _is_behind(row: Pace, curve: Curve | None) -> bool:
    """A sponsorship promises no count, and a curve may hold a line back on purpose."""
    if row.standing != "behind" or row.contract.is_sponsorship or row.through is None:
        return False
    if curve is None or curve.first_day > row.contract.start:
        return True
    asked = sum(curve.between(curve.first_day, (row.through - curve.first_day).days + 1))
    return row.delivered.impressions < (1 - ON_TRACK) * asked


def _tell(alerts: list[Alert], book: Book) -> None:
    people, currency = managers(), book.publisher.currency
    notices = [
        Notice(
            [alert.contract.owner, *people],
            f"{quote(alert.contract.name)} puts {money(alert.revenue_at_risk, currency)} at risk. "
            f"{reasons(alert)}",
            f"{alert.contract.get_absolute_url()}#delivery",
            _key(alert.contract_id),
        )
        for alert in alerts
    ]
    notify_all(Kind.BEHIND, notices)


def _key(contract: int) -> str:
    return f"line {contract}"
