from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from gdplanner.accounts.models import User
from gdplanner.tables.contracts.answers import Answers


class SheetImport(models.Model):
    """A file of contracts or of actuals, from its upload until long after it is imported."""

    class Kind(models.TextChoices):
        CONTRACTS = "contracts"
        ACTUALS = "actuals"

    class Status(models.TextChoices):
        DRAFT = "draft", "Not confirmed"
        IMPORTED = "imported"
        UNDONE = "undone"

    kind = models.CharField(max_length=10, choices=Kind)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    file_name = models.TextField()
    content = models.BinaryField(default=b"")  # only while it is a draft
    layout = models.CharField(max_length=64, blank=True)  # a digest of its headers
    stated = models.JSONField(default=dict)  # the fields of Answers
    options = models.JSONField(default=dict)  # those that are for this file alone
    summary = models.TextField(blank=True)
    warnings = models.JSONField(default=list)
    written = models.JSONField(default=list)  # what undoing it needs
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)  # once imported, when that was

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        app = "contracts" if self.kind == self.Kind.CONTRACTS else "delivery"
        return reverse(f"{app}:sheet", args=[self.pk])

    @property
    def answers(self) -> Answers:
        stated: dict[str, Any] = self.stated
        return Answers(**stated)
