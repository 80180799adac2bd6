from django.db import models
from django.utils import timezone

from gdplanner import limits


class Advertiser(models.Model):
    name = models.CharField(max_length=limits.NAME_LENGTH)
    key = models.TextField(unique=True)  # the name without regard to case or spacing
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name
