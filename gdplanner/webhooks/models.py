import base64
import secrets

from django.core.validators import URLValidator
from django.db import models
from django.utils import timezone


class EventType(models.TextChoices):
    STATUS_CHANGED = "contract.status_changed", "A contract's status changed"
    QUOTE_FINISHED = "quote.finished", "A quote was finished, or its answer changed"
    SHORTFALL_FOUND = "shortfall.found", "Contracts were newly put at risk"


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


class Endpoint(models.Model):
    url = models.CharField("URL", max_length=500, validators=[URLValidator(["http", "https"])])
    events = models.JSONField()
    secret = models.CharField(max_length=100, default=new_secret)  # signing needs it unhashed
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.url


class Message(models.Model):
    """One event for one endpoint."""

    class Status(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed", "Given up"

    endpoint = models.ForeignKey(Endpoint, models.CASCADE, related_name="messages")
    event_id = models.CharField(max_length=40)  # the same on every attempt
    type = models.CharField(max_length=40, choices=EventType)
    body = models.TextField()
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.event_id

    @property
    def subject(self) -> str:
        return f"webhook {self.pk}"


class Attempt(models.Model):
    message = models.ForeignKey(Message, models.CASCADE, related_name="attempts")
    at = models.DateTimeField(default=timezone.now)
    succeeded = models.BooleanField()
    outcome = models.CharField(max_length=300)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.outcome
