"""What a buyer signs, its accepted versions, and changes that wait for a manager."""

import secrets
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from django.core.validators import MaxLengthValidator, MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from contracts.models.advertiser import Advertiser
from contracts.models.records import Document, Requested
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.records import RecordField

if TYPE_CHECKING:
    from contracts.models.contract import Contract

# An order has the first of these that any of its lines has.
_STATUSES = ("booked", "reserved", "candidate", "expired", "rejected", "canceled")
_PERCENT = [MinValueValidator(0), MaxValueValidator(100)]
_CODE_LETTERS = "ACDEFHJKLMNPQRTUVWXY3479"  # none that is misread as another, on paper or by phone


def new_code() -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(6))


def status_of(lines: Sequence["Contract"]) -> str:
    found = {line.status for line in lines}
    return next((status for status in _STATUSES if status in found), "candidate")


class Order(models.Model):
    """Saved only through contracts/book/order_log.py, and never deleted."""

    code = models.CharField(max_length=8, unique=True, default=new_code)
    name = models.CharField(max_length=limits.NAME_LENGTH)
    advertiser = models.ForeignKey(Advertiser, models.PROTECT, related_name="orders")
    agency = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    po_number = models.CharField("purchase order", max_length=limits.NAME_LENGTH, blank=True)
    external_id = models.CharField("external id", max_length=limits.NAME_LENGTH, blank=True)
    discount = models.DecimalField(
        max_digits=5, decimal_places=2, default=Decimal(0), validators=_PERCENT
    )
    commission = models.DecimalField(
        max_digits=5, decimal_places=2, default=Decimal(0), validators=_PERCENT
    )
    terms = models.TextField(blank=True, validators=[MaxLengthValidator(limits.ORDER_TERMS)])

    # Made for a contract that was entered alone, whose name, advertiser and owner it follows.
    is_single = models.BooleanField(default=False)
    status = models.CharField(max_length=10, default="candidate", db_index=True)  # of its lines
    submitted_at = models.DateTimeField(null=True, blank=True)  # while it waits for approval
    version = models.PositiveIntegerField(default=1)  # rises with a change to any line too
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(discount__range=(0, 100), commission__range=(0, 100)),
                name="sane_percentages",
            ),
            models.UniqueConstraint(
                fields=["external_id"],
                condition=~Q(external_id=""),
                name="one_order_per_external_id",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("contracts:order", args=[self.pk])

    @property
    def lines(self) -> list["Contract"]:
        every = self.all_lines.all() if self.pk else []
        return sorted((line for line in every if not line.is_dropped), key=lambda line: line.pk)

    @property
    def counted_lines(self) -> list["Contract"]:
        """Those in its totals. An order that is dead as a whole keeps what it was worth."""
        return [line for line in self.lines if not line.is_dead] or self.lines

    @property
    def start(self) -> date:
        return min(line.start for line in self.counted_lines)

    @property
    def end(self) -> date:
        return max(line.end for line in self.counted_lines)

    @property
    def total(self) -> Decimal:
        return sum((line.revenue for line in self.counted_lines), Decimal(0))

    @property
    def gross(self) -> Decimal:
        return sum((line.gross for line in self.counted_lines), Decimal(0))

    @property
    def net(self) -> Decimal:
        return sum((line.net for line in self.counted_lines), Decimal(0))

    @property
    def pending_amendment(self) -> "Amendment | None":
        return next((a for a in self.amendments.all() if a.is_pending), None)


class OrderChange(models.Model):
    """What happened to an order itself. Its lines have the change log."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="changes")
    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    text = models.TextField()

    def __str__(self) -> str:
        return self.text


class OrderVersion(models.Model):
    """The terms that were in force from one moment on. Its content is never altered."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    content = RecordField[Document](Document)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["order", "number"], name="one_version")]

    def __str__(self) -> str:
        return f"Version {self.number}"


class Amendment(models.Model):
    """A change to signed terms that a salesperson has asked for. A further one replaces it."""

    class Status(models.TextChoices):
        PENDING = "pending"
        APPROVED = "approved"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"
        REPLACED = "replaced"

    order = models.ForeignKey(Order, models.PROTECT, related_name="amendments")
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    requested = RecordField[Requested](Requested)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)  # of the decision
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["order"], condition=Q(status="pending"), name="one_pending_amendment"
            )
        ]

    def __str__(self) -> str:
        return f"Amendment {self.pk}"

    @property
    def is_pending(self) -> bool:
        return self.status == self.Status.PENDING
