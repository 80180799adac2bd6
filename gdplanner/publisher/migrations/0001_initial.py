import datetime
import uuid
from decimal import Decimal

import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Publisher",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(default="My publisher", max_length=100)),
                (
                    "time_zone",
                    models.CharField(
                        default="UTC",
                        help_text="Flights and traffic are counted in its days.",
                        max_length=64,
                    ),
                ),
                (
                    "currency",
                    models.CharField(
                        default="USD",
                        help_text="Changing it converts nothing.",
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z]{3}\\Z", "Use three capital letters, such as EUR."
                            )
                        ],
                    ),
                ),
                (
                    "safety_margin",
                    models.DecimalField(
                        decimal_places=1,
                        default=Decimal("5"),
                        help_text="Taken off a computed forecast before anything is sold. An uploaded forecast is used as it stands.",
                        max_digits=3,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(90),
                        ],
                        verbose_name="safety margin (%)",
                    ),
                ),
                (
                    "pacing_headroom",
                    models.DecimalField(
                        decimal_places=2,
                        default=Decimal("1.25"),
                        help_text="On one day, an evenly paced contract may take this many times its average.",
                        max_digits=4,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10),
                        ],
                    ),
                ),
                (
                    "horizon_days",
                    models.PositiveIntegerField(
                        default=365,
                        help_text="How far ahead a computed forecast reaches. Later days can't be sold.",
                        validators=[
                            django.core.validators.MinValueValidator(14),
                            django.core.validators.MaxValueValidator(730),
                        ],
                        verbose_name="forecast horizon (days)",
                    ),
                ),
                (
                    "exchange_cpm",
                    models.DecimalField(
                        decimal_places=4,
                        default=Decimal("1"),
                        help_text="What 1,000 unsold impressions earn on the exchange. It sets floor prices.",
                        max_digits=10,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="exchange CPM",
                    ),
                ),
                (
                    "hold_days",
                    models.PositiveIntegerField(
                        default=7,
                        help_text="How long a reserved contract is held, unless another date is given.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="length of a hold (days)",
                    ),
                ),
                ("is_demo", models.BooleanField(default=False)),
                ("revision", models.PositiveBigIntegerField(default=0)),
                ("revision_key", models.UUIDField(default=uuid.uuid4)),
                ("today", models.DateField(default=datetime.date(1, 1, 1))),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_publisher")
                ],
            },
        ),
    ]
