from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from contracts.models import Contract
from delivery.records import Advice, FrozenContract, Remedies, StatedShock, Summary
from gdplanner.accounts.models import User
from gdplanner.records import RecordField


class Actual(models.Model):
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="actuals")
    day = models.DateField()
    impressions = models.PositiveBigIntegerField()
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contract", "day"], name="one_actual_a_day")]

    def __str__(self) -> str:
        return f"{self.impressions:,} on {self.day}"


class Curve(models.Model):
    """A line's whole impressions for each day. Past days stay as they were last drawn."""

    contract = models.OneToOneField(Contract, models.CASCADE, related_name="curve")
    revision = models.PositiveBigIntegerField()
    first_day = models.DateField()
    amounts = models.JSONField()  # by day, to the end of the flight or of the forecast
    advice = RecordField[Advice | None](Advice, null=True)  # if the line needs its curve

    def __str__(self) -> str:
        return f"Curve of contract {self.contract_id}"

    def since(self, first: date) -> dict[date, int]:
        skipped = max(0, (first - self.first_day).days)
        rest = enumerate(self.amounts[skipped:], skipped)
        return {self.first_day + timedelta(day): amount for day, amount in rest}

    def between(self, first: date, days: int) -> list[int]:
        """With 0 for a day that it doesn't cover."""
        offset = (first - self.first_day).days
        covered: list[int] = [0] * min(max(0, -offset), days) + self.amounts[max(0, offset) :]
        return (covered + [0] * days)[:days]


class Alert(models.Model):
    """A booked line that is behind, or whose chance is low or has fallen."""

    contract = models.OneToOneField(Contract, models.CASCADE, related_name="alert")
    revision = models.PositiveBigIntegerField()
    pace = models.FloatField(null=True)  # if it is behind
    chance = models.FloatField(null=True)  # if that is low or has fallen
    fell_from = models.FloatField(null=True)
    assumed = models.BooleanField(default=False)  # the error behind the chance
    short = models.PositiveBigIntegerField()  # at its pace or over the scenarios, whichever is more
    revenue_at_risk = models.DecimalField(max_digits=20, decimal_places=2)
    remedies = RecordField[Remedies | None](Remedies, null=True)

    def __str__(self) -> str:
        return f"Alert on contract {self.contract_id}"

    @property
    def has_current_remedies(self) -> bool:
        return self.remedies is not None and self.remedies["revision"] >= self.revision


class Simulation(models.Model):
    class Status(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        CANCELED = "canceled"
        FAILED = "failed"

    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    policies = models.JSONField()
    runs = models.PositiveIntegerField()
    seed = models.PositiveBigIntegerField()
    forecast_error = models.FloatField()  # as stated, or else about that of the scenarios
    on_scenarios = models.BooleanField(default=False)
    shock = RecordField[StatedShock | None](StatedShock, null=True)
    revision = models.PositiveBigIntegerField()
    first_day = models.DateField()
    summary = RecordField[Summary | None](Summary, null=True)
    error = models.TextField(blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Simulation {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("delivery:simulation", args=[self.pk])

    @property
    def subject(self) -> str:
        return f"simulation {self.pk}"


class FrozenBook(models.Model):
    """What a running simulation works on, so that all of its runs see the same book."""

    simulation = models.OneToOneField(Simulation, models.CASCADE, related_name="frozen")
    contracts = RecordField[list[FrozenContract]](list[FrozenContract])  # in the arrays' order
    arrays = models.BinaryField()

    def __str__(self) -> str:
        return f"Book of simulation {self.simulation_id}"


class Run(models.Model):
    """Kept until the last run is in, and all are summarised."""

    simulation = models.ForeignKey(Simulation, models.CASCADE, related_name="finished_runs")
    number = models.PositiveIntegerField()
    result = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["simulation", "number"], name="run_once")]

    def __str__(self) -> str:
        return f"Run {self.number}"


class Outcome(models.Model):
    """How one contract fared under one policy, over all runs."""

    simulation = models.ForeignKey(Simulation, models.CASCADE, related_name="outcomes")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    policy = models.CharField(max_length=30)
    goal_left = models.PositiveBigIntegerField()
    delivered_before = models.PositiveBigIntegerField()
    chance_full = models.FloatField()
    expected_shortfall = models.FloatField()
    revenue_at_risk = models.DecimalField(max_digits=20, decimal_places=2)
    first_day = models.DateField()
    curves = models.BinaryField()  # low, middle and high: delivery so far, by day from first_day

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["simulation", "policy", "contract"], name="one_outcome")
        ]

    def __str__(self) -> str:
        return f"{self.chance_full:.0%} under {self.policy}"
