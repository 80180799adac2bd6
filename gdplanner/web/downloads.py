"""Tables as files."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header

from gdplanner.tables.files.writing import write_csv, write_xlsx

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(
    file_name: str, headers: Sequence[str], rows: Iterable[Sequence[Any]]
) -> HttpResponseBase:
    """A workbook if the name says so, else CSV."""
    response: HttpResponseBase
    if file_name.endswith(".xlsx"):
        response = HttpResponse(write_xlsx(headers, rows), _XLSX)
    else:
        response = StreamingHttpResponse(write_csv(headers, rows), "text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, file_name) or ""
    return response
