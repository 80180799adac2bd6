from datetime import date

from django.core.exceptions import ValidationError


def check_year(day: date) -> None:
    """Catches a slip of the finger, and keeps date arithmetic from overflowing."""
    if not 2000 <= day.year < 2200:
        raise ValidationError("The year must be between 2000 and 2199.")
