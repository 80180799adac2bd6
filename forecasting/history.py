"""The imported traffic, put together from its files."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

import numpy as np
from django.db.models import QuerySet

from forecasting.models import LeftOut, TrafficDay, TrafficImport
from gdplanner import limits
from gdplanner.engine.arrays import Floats
from gdplanner.engine.forecast.sense import COMPARED_DAYS
from gdplanner.engine.segments import Segments, fold
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError
from gdplanner.packing import unpack

LONGEST_HISTORY = 1200  # days: older ones are kept, but teach a forecast nothing


def in_effect() -> QuerySet[TrafficImport]:
    """Newest first."""
    return TrafficImport.objects.filter(status=TrafficImport.Status.IMPORTED).order_by("-sequence")


def load_history() -> Traffic | None:
    return history_of(in_effect())


def recent_totals(today: date) -> Floats:
    """Of the history's last weeks, by day, without the days that are left out or not over."""
    days = TrafficDay.objects.filter(
        traffic_import__in=in_effect().filter(kind=TrafficImport.Kind.HISTORY), day__lt=today
    )
    for start, end in LeftOut.objects.values_list("start", "end"):
        days = days.exclude(day__range=(start, end))
    totals = dict(days.order_by("day", "traffic_import__sequence").values_list("day", "total"))
    return np.array(list(totals.values())[-COMPARED_DAYS:], np.float64)


def history_of(files: Iterable[TrafficImport]) -> Traffic | None:
    """The newest file sets the attributes. An older file counts if it has them all."""
    imports = [file for file in files if file.kind == TrafficImport.Kind.HISTORY]
    usable = [file for file in imports if columns_of(file, imports[0].attributes) is not None]
    return combine(usable) if usable else None


def columns_of(file: TrafficImport, attributes: Sequence[str]) -> list[int] | None:
    known = {fold(name): column for column, name in enumerate(file.attributes)}
    columns = [known[fold(name)] for name in attributes if fold(name) in known]
    return columns if len(columns) == len(attributes) else None


def combine(imports: Sequence[TrafficImport]) -> Traffic:
    """Each day comes whole from the first of the imports that has it."""
    source: dict[date, TrafficImport] = {}
    for file in reversed(imports):
        source |= dict.fromkeys(file.days.values_list("day", flat=True), file)
    dates = sorted(source)[-LONGEST_HISTORY:]
    wanted: dict[TrafficImport, dict[date, int]] = defaultdict(dict)
    for index, day in enumerate(dates):
        wanted[source[day]][day] = index

    attributes, rows, spans = imports[0].attributes, [], {}  # type: ignore[var-annotated]
    for file in filter(wanted.__contains__, imports):
        columns = columns_of(file, attributes) or []
        spans[file] = slice(len(rows), len(rows) + len(file.segment_rows))
        rows += [[row[column] for column in columns] for row in file.segment_rows]
    segments, segment_of_row = Segments.gather(attributes, rows)
    if len(segments) > limits.SEGMENTS:
        raise InputError(
            f"Together with the earlier imports there are {len(segments):,} segments; "
            f"the limit is {limits.SEGMENTS:,}."
        )

    counts = np.zeros((len(dates), len(segments)))
    for file, indexes in wanted.items():
        stored = TrafficDay.objects.filter(traffic_import=file, day__in=indexes)
        for day, data in stored.values_list("day", "counts"):
            values = unpack(data)["counts"]
            counts[indexes[day]] = np.bincount(segment_of_row[spans[file]], values, len(segments))
    return Traffic(segments, tuple(dates), counts)
