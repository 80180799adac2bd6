"""Reports: define one once, set its days, run it, wait for it, and read it a page at a time."""

import time
import zlib
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any

import numpy as np
from google.ads import admanager_v1 as gam

from delivery.adservers.ad_manager.api import Api
from delivery.adservers.ad_manager.catalog import Catalog
from delivery.adservers.seam import Counted, Measure, Memory, Progress, TooManyRows
from gdplanner import limits
from gdplanner.engine.counts import Counts, Sparse, is_small
from gdplanner.engine.segments import Segments
from gdplanner.engine.traffic import Traffic
from gdplanner.errors import InputError
from gdplanner.outside.errors import PassingError, PermanentError

ATTRIBUTES = ("ad_unit", "country", "device")
ROWS_A_PAGE = 10_000
FIRST_POLL, LONGEST_POLL, LONGEST_RUN = 0.25, 15, 3600  # seconds

_BY_SEGMENT = ("AD_UNIT_ID", "COUNTRY_CODE", "DEVICE_CATEGORY_NAME")
_WAITING = 0.1  # its share of the progress

Row = tuple[date, tuple[str, ...], list[int]]  # the day, the other dimensions, and the metrics


class Reports:
    def __init__(self, api: Api, memory: Memory) -> None:
        self._api, self._names = api, memory.setdefault("reports", {})

    def traffic(
        self, catalog: Catalog, first: date, last: date, measure: Measure, progress: Progress
    ) -> Counted:
        """Rows are kept as three numbers each, so that millions take little memory."""
        metrics = ["IMPRESSIONS", "AD_REQUESTS"]
        metrics += ["UNFILLED_IMPRESSIONS"] * (measure == Measure.WITH_UNFILLED)
        keys: dict[tuple[str, ...], int] = {}
        days, key_of_row, counts = array("i"), array("i"), array("d")
        impressions, requests, prints = 0, 0, Counter[date]()
        for day, key, values in self._rows("traffic", _BY_SEGMENT, metrics, first, last, progress):
            impressions, requests = impressions + values[0], requests + values[1]
            if count := values[1] if measure == Measure.REQUESTS else values[0] + sum(values[2:]):
                days.append(day.toordinal())
                key_of_row.append(keys.setdefault(key, len(keys)))
                counts.append(count)
                prints[day] += count * zlib.crc32(" ".join(key).encode())
        totals = {Measure.IMPRESSIONS: impressions, Measure.REQUESTS: requests}
        if not counts:
            return Counted(None, totals, {})
        named = ((catalog.paths.get(unit, ""), country, device) for unit, country, device in keys)
        segments, segment_of_key = Segments.gather(ATTRIBUTES, named)
        if len(segments) > limits.SEGMENTS:
            raise InputError(
                f"The report has {len(segments):,} segments; the limit is {limits.SEGMENTS:,}."
            )
        ordinals, day_of_row = np.unique(days, return_inverse=True)
        shape, cells = (
            (len(ordinals), len(segments)),
            (day_of_row, segment_of_key[np.asarray(key_of_row)]),
        )
        table: Counts
        if is_small(*shape):
            np.add.at(table := np.zeros(shape), cells, counts)
        else:
            table = Sparse.of(*cells, np.asarray(counts), shape)
        dates = tuple(map(date.fromordinal, ordinals.tolist()))
        return Counted(
            Traffic(segments, dates, table), totals | {measure: int(table.sum())}, prints
        )

    def delivery(self, first: date, last: date, progress: Progress) -> dict[tuple[str, date], int]:
        found: dict[tuple[str, date], int] = {}
        metric = ["AD_SERVER_IMPRESSIONS"]
        for day, key, values in self._rows(
            "delivery", ["LINE_ITEM_ID"], metric, first, last, progress
        ):
            found[key[0], day] = found.get((key[0], day), 0) + values[0]
        return found

    def _rows(
        self,
        title: str,
        dimensions: Sequence[str],
        metrics: Sequence[str],
        first: date,
        last: date,
        progress: Progress,
    ) -> Iterator[Row]:
        definition = gam.ReportDefinition(
            dimensions=["DATE", *dimensions],
            metrics=metrics,
            report_type="HISTORICAL",
            time_zone_source="PUBLISHER",
            date_range={"fixed": {"start_date": _date(first), "end_date": _date(last)}},
        )
        result = self._run(self._define(title, definition), progress)
        request, count, stated = {"name": result, "page_size": ROWS_A_PAGE}, 0, 0
        for page in self._api.pages(self._api.reports.fetch_report_result_rows, request):
            if (stated := stated or page.total_row_count) > limits.ROWS:
                raise TooManyRows(stated, limits.ROWS)
            for row in type(page).pb(page).rows:  # the wrappers would take ten times as long
                count += 1
                if first <= (read := _row(row, len(dimensions), len(metrics)))[0] <= last:
                    yield read
            progress(_WAITING + (1 - _WAITING) * count / max(count, stated, 1))
        if count < stated:
            raise PassingError(f"Ad Manager sent only {count:,} of the report's {stated:,} rows.")

    def _define(self, title: str, definition: Any) -> str:
        api = self._api
        if name := self._names.get(title):
            report = {"name": name, "report_definition": definition}
            request = {"report": report, "update_mask": {"paths": ["report_definition"]}}
            try:
                return str(api.call(api.reports.update_report, request).name)
            except PermanentError as error:
                if error.status not in (403, 404):  # deleted, or made by an earlier account
                    raise
        report = {"display_name": f"gdplanner {title}", "report_definition": definition}
        made = api.call(api.reports.create_report, {"parent": api.root, "report": report})
        self._names[title] = made.name
        return str(made.name)

    def _run(self, name: str, progress: Progress) -> str:
        api, wait, began = self._api, FIRST_POLL, time.monotonic()
        run = api.call(api.reports.run_report, {"name": name}).operation
        while not run.done:
            if time.monotonic() - began > LONGEST_RUN:
                raise PassingError("Ad Manager didn't finish the report in an hour.")
            time.sleep(wait)
            run, wait = (
                api.call(api.reports.get_operation, {"name": run.name}),
                min(2 * wait, LONGEST_POLL),
            )
            percent = gam.RunReportMetadata.deserialize(run.metadata.value).percent_complete
            progress(_WAITING * percent / 100)
        if run.HasField("error"):
            raise PassingError(f"Ad Manager couldn't run the report: {run.error.message}")
        return str(gam.RunReportResponse.deserialize(run.response.value).report_result)


def _date(day: date) -> dict[str, int]:
    return {"year": day.year, "month": day.month, "day": day.day}


def _row(row: Any, dimensions: int, metrics: int) -> Row:
    try:
        day, *key = (
            value.string_value or str(value.int_value or "") for value in row.dimension_values
        )
        values = row.metric_value_groups[0].primary_values
        counts = [max(0, value.int_value or round(value.double_value)) for value in values]
        if (len(key), len(counts)) == (dimensions, metrics):
            return _day(day), tuple(key), counts
    except (ValueError, IndexError, OverflowError):
        pass
    raise PermanentError(
        "A row of Ad Manager's report doesn't have the columns that were asked for."
    )


_day = cache(date.fromisoformat)  # which reads 20260202 too
