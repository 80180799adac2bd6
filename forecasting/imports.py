"""Importing traffic: read a file into a draft, then put the draft into effect, or undo it."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from django.db import transaction

from forecasting.history import columns_of, in_effect
from forecasting.models import TrafficDay, TrafficImport, Upload
from forecasting.supply import current_forecast, expected, level_doubts
from forecasting.versions import change_forecast, check_segments
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, require
from gdplanner.engine.counts import Arrays, Compact, Counts, Sparse
from gdplanner.engine.forecast.sense import COMPARED_DAYS, far_apart, future_warnings
from gdplanner.engine.segments import tidy
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import Conflict, InputError
from gdplanner.packing import pack
from gdplanner.publisher.models import Publisher
from gdplanner.tables.files.unpack import Source
from gdplanner.tables.traffic import TrafficFile, TrafficOptions, read_traffic
from gdplanner.wording import compact, day

Kind, Status = TrafficImport.Kind, TrafficImport.Status


def import_file(
    *, actor: User | None, source: Source, name: str, kind: str, options: TrafficOptions
) -> TrafficImport:
    """All in one go, for commands."""
    require(actor, Right.IMPORT_DATA)
    return import_traffic(actor, read(source, name, kind, options), name, kind, options)


def import_traffic(
    actor: User | None, file: TrafficFile, name: str, kind: str, options: TrafficOptions
) -> TrafficImport:
    draft = new_draft(actor, name, kind, options)
    try:
        fill(draft, file)
        put_into_effect(draft)
    except BaseException:
        TrafficImport.objects.filter(pk=draft.pk, status__in=TrafficImport.DRAFT).delete()
        raise
    return draft


def new_draft(actor: User | None, name: str, kind: str, options: TrafficOptions) -> TrafficImport:
    name = tidy(name.encode(errors="replace").decode())[-255:]
    return TrafficImport.objects.create(
        file_name=name, kind=kind, options=asdict(options), created_by=actor
    )


def stated_options(stored: dict[str, Any]) -> TrafficOptions:
    options = TrafficOptions(**stored)
    if options.attributes is None:
        return options
    return replace(options, attributes=tuple(options.attributes))


def read(source: Source, name: str, kind: str, options: TrafficOptions) -> TrafficFile:
    publisher = Publisher.load()
    today = publisher.day_at()
    file = read_traffic(source, name, replace(options, time_zone=publisher.time_zone))
    try:
        _check_dates(file.traffic, kind, today)
        doubts = traffic_doubts(file.traffic, kind, today)
    except InputError as error:
        raise error.within(name) from error
    return replace(file, warnings=(*file.warnings, *doubts))


def traffic_doubts(traffic: Traffic, kind: str, today: date) -> list[str]:
    """Raises an InputError if the book couldn't be planned on it."""
    return [*check_segments(traffic.segments, today), *_doubts(traffic, kind, today)]


def _doubts(traffic: Traffic, kind: str, today: date) -> list[str]:
    if kind == Kind.HISTORY:
        latest = traffic.counts[-COMPARED_DAYS:]
        return [*future_warnings(traffic.dates, today), *_jump(latest, today)]
    supply = traffic.as_any_supply().since(today)
    return level_doubts(supply, today) or [*_jump(supply.counts[:COMPARED_DAYS], today)]


def _jump(counts: Counts, today: date) -> Iterator[str]:
    """A filtered report, or a different measure, shows as a jump."""
    coming = expected(current_forecast(), today).counts[:COMPARED_DAYS]
    if coming.sum():
        ours, theirs = (c.sum() / len(c) for c in (coming, counts))
        if far_apart(ours, theirs):
            yield (
                f"The file has {compact(theirs)} impressions a day, and the current forecast has "
                f"{compact(ours)}. Check that the report covers the same traffic."
            )


def _check_dates(traffic: Traffic, kind: str, today: date) -> None:
    last = traffic.dates[-1]
    if kind == Kind.FORECAST:
        traffic.as_any_supply()
        if last < today:
            raise InputError(
                f"This forecast ends on {day(last)}, so it offers nothing. "
                "If the file is past traffic, import it as history."
            )
    elif last > today + timedelta(1):  # the file's time zone may be ahead of ours
        raise InputError(
            f"This history runs to {day(last)}, which is in the future. If the file is a "
            "forecast, import it as one (--as-forecast). If not, check the order of day and month."
        )
    if len(traffic.dates) > 2 and len({on.weekday() for on in traffic.dates}) == 1:
        raise InputError(
            f"Every date is a {last:%A}, so these look like weekly totals. Export days."
        )
    if len(traffic.dates) > 1 and all(28 <= (b - a).days <= 31 for a, b in pairwise(traffic.dates)):
        raise InputError("Each month has one date, so these look like monthly totals. Export days.")


def fill(draft: TrafficImport, file: TrafficFile) -> None:
    traffic = file.traffic
    draft.set_segments(traffic.segments, packed=isinstance(traffic.counts, Compact))
    draft.first_day, draft.last_day = traffic.dates[0], traffic.dates[-1]
    draft.total, draft.problems = float(traffic.counts.sum()), []
    draft.warnings = [*file.warnings, *_effects(draft)]
    draft.preview = {
        "days": len(traffic.dates),
        "count_column": file.count_column,
        "fuller_count": file.fuller_count,
        "headers": [column.header for column in file.columns],
        "columns": list(map(asdict, file.columns)),
        "skipped": file.skipped,
        "skipped_rows": list(map(asdict, file.skipped_rows)),
    }
    draft.digest = _digest(draft, traffic)
    days = [
        TrafficDay(traffic_import=draft, day=on, total=row["counts"].sum(), counts=pack(**row))
        for on, row in zip(traffic.dates, _rows(traffic.counts), strict=True)
    ]
    with transaction.atomic():
        draft.move_to(Status.READY)
        draft.days.all().delete()
        TrafficDay.objects.bulk_create(days, batch_size=100)


def _rows(counts: Counts) -> Iterator[Arrays]:
    if isinstance(counts, Sparse):
        return ({"segments": segments, "counts": row} for segments, row in counts.rows())
    return ({"counts": row} for row in counts)


def _digest(draft: TrafficImport, traffic: Traffic) -> str:
    shape = json.dumps([draft.attributes, draft.segment_rows, traffic.dates], default=str)
    digest = hashlib.sha256(shape.encode())
    if draft.packed_segments is not None:
        digest.update(json.dumps(traffic.segments.values).encode())
        digest.update(traffic.segments.codes.tobytes())
    for row in _rows(traffic.counts):
        for array in row.values():
            digest.update(array.tobytes())
    return digest.hexdigest()


def _effects(draft: TrafficImport) -> list[str]:
    """What importing it would do to earlier imports, beyond replacing days."""
    earlier = list(in_effect().defer(*TrafficImport.SEGMENTS))
    effects = []
    if draft.kind == Kind.HISTORY:
        if earlier and earlier[0].kind == Kind.FORECAST:
            effects.append(
                f"A forecast computed from the history replaces the uploaded one ({earlier[0]})."
            )
        effects += [
            f"{file} lacks some of this file's attributes, so the forecast no longer uses it."
            for file in earlier
            if file.kind == Kind.HISTORY and columns_of(file, draft.attributes) is None
        ]
    return effects


def put_into_effect(draft: TrafficImport, publisher: Publisher | None = None) -> None:
    """Unless it has been discarded, or put into effect, meanwhile."""
    stored = TrafficImport.objects.filter(pk=draft.pk)

    def change(now: Publisher) -> str | None:
        if not stored.filter(status__in=[Status.READY, Status.IMPORTING]).exists():
            return None
        Upload.objects.filter(traffic_import=draft).delete()
        if _changes_nothing(draft):
            draft.days.all().delete()
            stored.move_to(Status.UNCHANGED)
            return None
        stored.move_to(Status.IMPORTED, sequence=now.revision)
        return f"Imported {draft}"

    try:
        version = change_forecast(change)
    except InputError as error:
        raise error.within(draft.file_name) from error
    if version and draft.kind == Kind.HISTORY:
        today = Publisher.load().day_at()
        if doubts := level_doubts(expected(version, today), today):
            draft.warnings = [*doubts, *draft.warnings]
            stored.update(warnings=draft.warnings)
    draft.refresh_from_db(fields=["status", "sequence", "updated_at"])
    if publisher:
        publisher.refresh_from_db()


def _changes_nothing(draft: TrafficImport) -> bool:
    for file in in_effect().defer(*TrafficImport.SEGMENTS):
        if file.kind != draft.kind or file.attributes != draft.attributes:
            break
        if file.digest == draft.digest:
            return True
        overlaps = file.days.filter(day__range=(draft.first_day, draft.last_day)).exists()
        if overlaps or draft.kind == Kind.FORECAST:
            break
    return False


def undo(*, actor: User | None, pk: int) -> None:
    """The days that it replaced count again."""
    require(actor, Right.IMPORT_DATA)

    def change(publisher: Publisher) -> str:
        file = in_effect().defer(*TrafficImport.SEGMENTS).filter(pk=pk).first()
        if file is None:
            raise Conflict("This import is not in effect, so there is nothing to undo.")
        file.move_to(Status.UNDONE)
        return f"Undid {file}"

    change_forecast(change)
