"""Storing how many ads visitors see: preview, confirm and undo."""

from django.db import transaction
from django.utils import timezone

from forecasting.models import FrequencyTable
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.frequencies import Frequencies
from gdplanner.engine.segments import tidy
from gdplanner.errors import Conflict
from gdplanner.publisher.revisions import advance, locked
from gdplanner.tables.traffic.frequencies import FrequencyFile

Status = FrequencyTable.Status


def from_mean(ads_a_day: float) -> FrequencyFile:
    name = f"A mean of {ads_a_day:g} ads per visitor a day"
    return FrequencyFile(name, Frequencies.from_mean(ads_a_day))


def draft_frequencies(*, actor: User | None, file: FrequencyFile) -> FrequencyTable:
    """It takes the place of this person's earlier draft."""
    require(actor, Right.IMPORT_DATA)
    FrequencyTable.objects.filter(status=Status.READY, created_by=actor).delete()
    return FrequencyTable.objects.create(
        name=tidy(file.name.encode(errors="replace").decode())[-255:],
        content=file.frequencies.to_json(),
        warnings=list(file.warnings),
        created_by=actor,
    )


@transaction.atomic
def import_frequencies(*, actor: User | None, file: FrequencyFile) -> FrequencyTable:
    table = draft_frequencies(actor=actor, file=file)
    confirm_frequencies(actor=actor, pk=table.pk)
    table.refresh_from_db()
    return table


def confirm_frequencies(*, actor: User | None, pk: int) -> None:
    _move(actor, pk, Status.READY, Status.IMPORTED, "This table is not waiting to be confirmed.")


def undo_frequencies(*, actor: User | None, pk: int) -> None:
    """The table that it replaced counts again."""
    refusal = "This table is not in effect, so there is nothing to undo."
    _move(actor, pk, Status.IMPORTED, Status.UNDONE, refusal)


def discard_frequencies(*, actor: User | None, pk: int) -> None:
    require(actor, Right.IMPORT_DATA)
    FrequencyTable.objects.filter(pk=pk, status=Status.READY).delete()


def _move(actor: User | None, pk: int, source: str, target: str, refusal: str) -> None:
    require(actor, Right.IMPORT_DATA)
    with locked() as publisher:
        table = FrequencyTable.objects.filter(pk=pk, status=source)
        if not table.update(status=target, updated_at=timezone.now()):
            raise Conflict(refusal)
        advance(publisher)
