"""What is printed around an order, and the files that were printed."""

from django.db import models
from django.utils import timezone

from contracts.models.order import OrderVersion


class Letterhead(models.Model):
    """The last one is in use. A change adds a row, since signed versions name theirs."""

    class Paper(models.TextChoices):
        A4 = "a4", "A4"
        LETTER = "us-letter", "US Letter"

    address = models.TextField(blank=True)
    terms = models.TextField(blank=True)
    logo = models.BinaryField(default=b"")
    paper = models.CharField(max_length=10, choices=Paper, default=Paper.A4)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Letterhead {self.pk}"


class PrintedVersion(models.Model):
    """Kept from the first download on, so that a later release's layout changes nothing."""

    version = models.OneToOneField(OrderVersion, models.PROTECT, related_name="+")
    pdf = models.BinaryField()

    def __str__(self) -> str:
        return f"PDF of {self.version}"
