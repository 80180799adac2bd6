"""Checks of a history and a forecast against common sense."""

from collections.abc import Iterator, Sequence
from datetime import date

from gdplanner.engine.arrays import Floats

COMPARED_DAYS = 28
_JUMP = 1.5


def far_apart(ours: float, theirs: float) -> bool:
    return ours != theirs and not ours / _JUMP < theirs < ours * _JUMP


def level_warnings(coming: Floats, past: Floats) -> Iterator[str]:
    """Both are totals by day. The forecast's first weeks are compared with the history's last."""
    if len(coming) and len(past):
        forecast, recent = coming[:COMPARED_DAYS].mean(), past[-COMPARED_DAYS:].mean()
        if far_apart(recent, forecast):
            yield (
                f"The forecast starts at {forecast:,.0f} impressions a day, far from the "
                f"{recent:,.0f} a day of recent traffic. Check the count column, the attributes "
                "and the dates before you sell on it."
            )


def future_warnings(dates: Sequence[date], today: date) -> Iterator[str]:
    if dates[-1] > today:
        yield (
            f"The history runs to {dates[-1]}, which is in the future. Check the order of day and "
            "month, and that the file is not a forecast."
        )
