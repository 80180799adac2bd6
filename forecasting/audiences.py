"""Audiences that are saved under a name, to be used again."""

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

from forecasting.models import SavedAudience
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.segments import fold, tidy
from gdplanner.engine.targeting import Targeting
from gdplanner.errors import Conflict


def save_audience(
    *, actor: User | None, name: str, targeting: Targeting, pk: int | None = None
) -> SavedAudience:
    require(actor, Right.SELL)
    if not (name := tidy(name)):
        raise ValidationError({"name": "Give the audience a name."})
    if not targeting.all_rules:
        raise ValidationError({"targeting": "Pick something first: run of site needs no name."})
    values = {"name": name, "key": fold(name), "targeting_text": targeting.to_text()}
    try:
        with transaction.atomic():
            if pk is None:
                return SavedAudience.objects.create(created_by=actor, **values)
            stored = SavedAudience.objects.filter(pk=pk)
            if not stored.update(updated_at=timezone.now(), **values):
                raise Conflict("Someone has deleted this audience.")
            return stored.get()
    except IntegrityError as error:
        raise ValidationError({"name": f"An audience is already called “{name}”."}) from error


def delete_audience(*, actor: User | None, pk: int) -> None:
    require(actor, Right.SELL)
    SavedAudience.objects.filter(pk=pk).delete()
