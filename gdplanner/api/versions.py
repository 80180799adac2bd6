"""ETag and If-Match, for any record that has a `version`."""

import re
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

IF_MATCH = OpenApiParameter(
    "If-Match",
    str,
    OpenApiParameter.HEADER,
    description="The ETag that was read, or a list. If none is the current one, the answer is 412.",
)

# A proxy that compresses an answer marks its tag as weak, or adds the coding to it.
_CODING = r"(?:[-+;:_]+(?:gzip|gz|br|zstd|deflate|df))*"
_TAG = re.compile(rf'(?:W/)?"?([0-9]{{1,9}}){_CODING}"?{_CODING}', re.IGNORECASE)
_ENTRY = re.compile(r'(?:"[^"]*"|[^,"])+')  # a comma in quotation marks is part of its tag


def etag(version: int) -> str:
    return f'"{version}"'


def expected_version(request: Request, record: QuerySet[Any]) -> int | None:
    """The version that a service must still find when it writes, or None if any will do.

    `record` finds the record, and is read only to choose from a list. A tag that we never gave
    yields 0, which is no record's version.
    """
    tags = [tag.strip() for tag in _ENTRY.findall(request.headers.get("If-Match", "*"))]
    if tags == ["*"]:
        return None
    versions = {int(found[1]) for tag in tags if (found := _TAG.fullmatch(tag))}
    if len(versions) > 1:
        versions = versions & set(record.values_list("version", flat=True)) or versions
    return max(versions, default=0)
