from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from contracts.models.as_text import AsText
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.engine.caps import FrequencyCap
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Kind, Pacing, Terms
from gdplanner.engine.weekdays import Weekdays
from gdplanner.terms.declared import KIND, PACING, PLANNED, TERMS, terms_of
from gdplanner.terms.types import Choice
from gdplanner.validators import check_year


def revenue(impressions: int, cpm: Decimal) -> Decimal:
    return (impressions * cpm / 1000).quantize(Decimal("0.01"), ROUND_HALF_UP)


class Advertiser(models.Model):
    name = models.CharField(max_length=limits.NAME_LENGTH)
    key = models.TextField(unique=True)  # the name without regard to case or spacing
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name


class ContractQuerySet(models.QuerySet["Contract"]):
    def in_book(self, today: date) -> "ContractQuerySet":
        """Holds that have run out are marked before anything is read: see book/clock.py."""
        return self.filter(status__in=Contract.HOLDING, end__gte=today)

    def candidates(self) -> "ContractQuerySet":
        return self.filter(status=Contract.Status.CANDIDATE)


class Contract(models.Model):
    """Saved only through contracts/book/change_log.py, and never deleted."""

    class Status(models.TextChoices):
        CANDIDATE = "candidate"
        RESERVED = "reserved"
        BOOKED = "booked"
        REJECTED = "rejected"
        CANCELED = "canceled"
        EXPIRED = "expired"

    HOLDING = (Status.RESERVED, Status.BOOKED)
    PACINGS, KINDS = PACING.choices, KIND.choices

    name = models.CharField(max_length=limits.NAME_LENGTH)
    advertiser = models.ForeignKey(Advertiser, models.PROTECT, related_name="contracts")
    external_id = models.CharField("external id", max_length=limits.NAME_LENGTH, blank=True)
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # A sponsorship has no goal. It has here the count that its share is expected to come to.
    goal = models.PositiveBigIntegerField(
        default=0,
        validators=[
            MaxValueValidator(limits.GOAL, "The limit is a goal of 1,000,000,000,000."),
        ],
    )
    start = models.DateField(validators=[check_year])
    end = models.DateField(validators=[check_year])
    pacing = models.CharField(max_length=4, choices=PACINGS, default=Pacing.EVEN.value)
    cpm = models.DecimalField(
        "CPM",
        max_digits=limits.CPM_DIGITS,
        decimal_places=limits.CPM_DECIMALS,
        default=Decimal(0),
        validators=[MinValueValidator(0)],
    )
    targeting_text = models.TextField(blank=True)
    targeting = AsText[Targeting]()
    kind = models.CharField(max_length=12, choices=KINDS, default=Kind.STANDARD.value)
    share = models.PositiveSmallIntegerField(null=True, blank=True)
    weekdays_text = models.CharField(max_length=30, blank=True, default="")
    weekdays = AsText[Weekdays]()
    frequency_cap_text = models.CharField(max_length=40, blank=True, default="")
    frequency_cap = AsText[FrequencyCap | None]()

    status = models.CharField(max_length=10, choices=Status, default=Status.CANDIDATE)
    expires_at = models.DateTimeField(null=True, blank=True)  # of a hold
    # Without actuals, delivery is estimated by a straight line from this point to the goal.
    estimate_from = models.DateField(null=True, blank=True)
    estimate_base = models.PositiveBigIntegerField(default=0)

    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)

    objects = ContractQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["status", "end"]),
            models.Index(fields=["status", "expires_at"]),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(end__gte=F("start")), name="flight_in_order"),
            models.CheckConstraint(condition=Q(cpm__gte=0), name="sane_price"),
            models.CheckConstraint(
                condition=Q(kind="standard", goal__gte=1, share=None)
                | Q(kind="sponsorship", share__isnull=False, share__range=(1, 100)),
                name="a_goal_or_a_share",
            ),
            models.CheckConstraint(
                condition=~Q(status="reserved", expires_at=None), name="holds_expire"
            ),
            models.UniqueConstraint(
                fields=["external_id"], condition=~Q(external_id=""), name="one_per_external_id"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("contracts:detail", args=[self.pk])

    @property
    def values(self) -> dict[str, Any]:
        """Each term, with the advertiser by name."""
        return {
            name: self.advertiser.name if name == "advertiser" else self._value(name)
            for name in TERMS
        }

    @property
    def terms(self) -> Terms:
        return terms_of({name: self._value(name) for name in PLANNED})

    def _value(self, name: str) -> Any:
        if name == "goal" and self.is_sponsorship:
            return 0
        kind, value = TERMS[name].type, getattr(self, name)
        return kind.named(value) if isinstance(kind, Choice) else value

    @property
    def flight_days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def serving_days(self) -> int:
        return self.weekdays.count(self.start, self.end)

    @property
    def is_sponsorship(self) -> bool:
        return self.kind == Kind.SPONSORSHIP

    @property
    def revenue(self) -> Decimal:
        return revenue(self.goal, self.cpm)

    @property
    def is_holding(self) -> bool:
        return self.status in self.HOLDING

    @property
    def is_dead(self) -> bool:
        return self.status in (self.Status.REJECTED, self.Status.CANCELED)

    def phase(self, today: date) -> str:
        """The status, with a booked contract's read from its dates."""
        if self.status != self.Status.BOOKED or today < self.start:
            return self.status
        return "running" if today <= self.end else "finished"
