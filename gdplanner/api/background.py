from django.utils import timezone

from gdplanner.api.idempotency import KEPT
from gdplanner.api.models import IdempotentRequest
from gdplanner.jobs.registry import on_tick


@on_tick
def forget_old_keys() -> None:
    IdempotentRequest.objects.filter(started_at__lt=timezone.now() - KEPT).delete()
