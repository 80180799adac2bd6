from django.core.exceptions import ValidationError
from django.utils import timezone

from contracts.book.change_log import Edit, save
from contracts.book.clock import locked_now
from contracts.book.lookup import with_names
from contracts.models import Advertiser, Change
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.segments import fold, tidy
from gdplanner.publisher.revisions import advance


def save_advertiser(*, actor: User | None, name: str, pk: int | None = None) -> Advertiser:
    """A new name is a change to each of its contracts, and is logged as one."""
    require(actor, Right.SELL)
    with locked_now() as publisher:
        if other := Advertiser.objects.exclude(pk=pk or 0).filter(key=fold(name)).first():
            raise ValidationError({"name": f"There is already an advertiser named “{other}”."})
        advertiser = Advertiser.objects.get(pk=pk) if pk else Advertiser()
        if advertiser.name == tidy(name):
            return advertiser
        edits = [Edit.of(c, Change.Action.EDIT) for c in with_names().filter(advertiser=pk)]
        advertiser.name, advertiser.key = tidy(name), fold(name)
        advertiser.updated_at = timezone.now()
        advertiser.save()
        for edit in edits:
            edit.contract.advertiser = advertiser
        if edits:
            save(edits, actor=actor)
            advance(publisher)
    return advertiser
