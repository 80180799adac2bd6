"""What every operation in the OpenAPI document has in common."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from gdplanner.api.idempotency import HEADER
from gdplanner.api.problems import PROBLEM, ProblemSerializer

_KEY = OpenApiParameter(
    HEADER,
    str,
    OpenApiParameter.HEADER,
    description="Makes a retry safe: a repeat within 7 days gets the first answer.",
)


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        return [*super().get_override_parameters(), *([] if self.method == "GET" else [_KEY])]

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if operation := super().get_operation(*args, **kwargs):
            shape = self.resolve_serializer(ProblemSerializer, "response").ref
            operation["responses"]["4XX"] = {
                "description": "A refusal, as RFC 9457 problem details.",
                "content": {PROBLEM: {"schema": shape}},
            }
        return operation
