"""The imported traffic, put together from its files."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby

import numpy as np
from django.db.models import QuerySet

from forecasting.models import LeftOut, TrafficDay, TrafficImport
from gdplanner import limits
from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.counts import Sparse, nonzero
from gdplanner.engine.forecast.sense import COMPARED_DAYS
from gdplanner.engine.segments import Segments, fold
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError
from gdplanner.packing import unpack

LONGEST_HISTORY = 1200  # days that are loaded. A forecast learns from the last 112 weeks of them
MOST_COUNTS = 60_000_000  # segment-days with traffic, after which older days are passed over too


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
    rows = _latest_rows(source)
    files = list(filter({source[day] for day in rows}.__contains__, imports))

    segments, places = Segments.gather(imports[0].attributes, [])[0], {}
    for file in files:
        own, columns = file.segments(), columns_of(file, segments.attributes) or []
        segments, places[file] = _joined(segments, own, columns)
    dates = tuple(sorted(rows))
    entries = [(places[source[day]][rows[day][0]], rows.pop(day)[1]) for day in dates]
    if len(segments) > limits.DENSE_SEGMENTS or any(file.packed_segments for file in files):
        return Traffic(segments, dates, Sparse.of_rows(entries, len(segments)))
    counts = np.zeros((len(dates), len(segments)))
    for row, (segment, values) in zip(counts, entries, strict=True):
        row[:] = np.bincount(segment, values, len(segments))
    return Traffic(segments, dates, counts)


def _latest_rows(source: dict[date, TrafficImport]) -> dict[date, tuple[Indexes, Floats]]:
    """By day, the segments of its import that had traffic, and their counts."""
    rows, size = {}, 0
    for file, days in groupby(sorted(source, reverse=True)[:LONGEST_HISTORY], source.get):
        stored = TrafficDay.objects.filter(traffic_import=file, day__in=list(days))
        for day, data in stored.order_by("-day").values_list("day", "counts").iterator(20):
            row = unpack(data)
            rows[day] = (row["segments"], row["counts"]) if len(row) > 1 else nonzero(row["counts"])
            if (size := size + len(rows[day][1])) >= MOST_COUNTS:
                return rows
    return rows


def _joined(known: Segments, more: Segments, columns: list[int]) -> tuple[Segments, Indexes]:
    """With `more` by those of its attributes, and where each of its segments is now."""
    joined, place = Segments.from_columns(
        known.attributes,
        [
            (values + more.values[at], np.append(codes, len(values) + more.codes[:, at]))
            for values, codes, at in zip(known.values, known.codes.T, columns, strict=True)
        ],
    )
    if len(joined) > limits.SEGMENTS:
        raise InputError(
            f"Together with the earlier imports there are at least {len(joined):,} segments; "
            f"the limit is {limits.SEGMENTS:,}."
        )
    return joined, place[len(known) :] if columns else np.zeros(len(more), np.int32)
