"""What every operation in the OpenAPI document has in common."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from gdplanner.api.idempotency import HEADER
from gdplanner.api.problems import PROBLEM, ProblemSerializer, problem

_KEY = OpenApiParameter(
    HEADER,
    str,
    OpenApiParameter.HEADER,
    description="Makes a retry safe: a repeat within 7 days gets the first answer.",
)
_REFUSAL = problem(
    400,
    "invalid",
    "end: The end is before the start.",
    errors=[{"field": "end", "detail": "The end is before the start."}],
).data


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        return [*super().get_override_parameters(), *([] if self.method == "GET" else [_KEY])]

    def get_description(self) -> str:  # type: ignore[override]
        """A view that serves several routes describes each by its `about`."""
        return getattr(self.view, "about", "") or super().get_description()

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if operation := super().get_operation(*args, **kwargs):
            summary, _, rest = " ".join(operation.pop("description").split()).partition(". ")
            operation["summary"] = summary.removesuffix(".")
            operation |= {"description": rest} if rest else {}
            shape = self.resolve_serializer(ProblemSerializer, "response").ref
            operation["responses"]["4XX"] = {
                "description": "A refusal, as RFC 9457 problem details.",
                "content": {PROBLEM: {"schema": shape, "example": _REFUSAL}},
            }
            operation["responses"]["503"] = {
                "description": "The database can't be reached. Try again after `Retry-After`.",
                "content": {PROBLEM: {"schema": shape}},
            }
        return operation
