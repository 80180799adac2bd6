from typing import Any

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.jobs.queue import enqueue
from gdplanner.publisher.revisions import advance, locked


def change_settings(*, actor: User | None, **values: Any) -> None:
    require(actor, Right.ADMINISTER)
    with locked() as publisher:
        if values.get("horizon_days", publisher.horizon_days) != publisher.horizon_days:
            enqueue("forecasting.refresh", subject="forecast")
        for name, value in values.items():
            setattr(publisher, name, value)
        publisher.full_clean()
        publisher.save()
        advance(publisher)
