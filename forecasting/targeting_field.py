"""Targeting in the API."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from forecasting.supply import current_segments
from gdplanner.engine.targeting import MOST_GROUPS, Targeting
from gdplanner.errors import InputError

_VALUES = {"type": "array", "items": {"type": "string"}, "minItems": 1}
_GROUP = {
    "type": "object",
    "additionalProperties": {
        "type": "object",
        "properties": {
            "in": _VALUES,
            "not_in": _VALUES,
            "under": _VALUES | {"description": "Branches, each with all that is under it."},
            "not_under": _VALUES | {"description": "Branches to leave out."},
        },
        "additionalProperties": False,
        "minProperties": 1,
    },
    "description": "AND across attributes and OR within one. Empty means run of site.",
}
_EITHER = {
    "type": "array",
    "items": _GROUP | {"minProperties": 1, "description": "AND across attributes."},
    "minItems": 1,
    "maxItems": MOST_GROUPS,
    "description": "Any of these groups. An answer is a list only if there are several.",
    "x-opt-in": True,  # only targeting that was entered in this form is given in it
}


@extend_schema_field(
    {
        "oneOf": [_GROUP, _EITHER],
        "example": {"country": {"in": ["US", "CA"]}, "device": {"not_in": ["tablet"]}},
    },
    component_name="Targeting",
)
class TargetingField(serializers.Field[Targeting, Any, Any, Any]):
    """Also reads the text form, and null as run of site."""

    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return (True, Targeting()) if data is None else super().validate_empty_values(data)

    def to_internal_value(self, data: Any) -> Targeting:
        try:
            read = Targeting.from_text if isinstance(data, str) else Targeting.from_json
            targeting = read(data)
            targeting.validate(current_segments())
        except InputError as error:
            raise serializers.ValidationError(str(error)) from error
        return targeting

    def to_representation(self, value: Targeting | str | dict[str, Any] | list[Any]) -> Any:
        if isinstance(value, dict | list):
            return value
        return (Targeting.from_text(value) if isinstance(value, str) else value).to_json()
