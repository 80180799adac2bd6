"""The API's field for each term."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from forecasting.targeting_field import TargetingField
from gdplanner import limits
from gdplanner.api.base import DayField
from gdplanner.errors import InputError
from gdplanner.terms.declared import Term
from gdplanner.terms.types import Audience, Choice, Count, Day, Money, TermType, Text

Field = serializers.Field[Any, Any, Any, Any]


@extend_schema_field({"type": "string", "format": "decimal", "example": "4.50"})
class MoneyField(Field):
    def to_representation(self, value: Decimal | str) -> str:
        return Money().text(Decimal(value))


def _read(kind: TermType[Any], data: Any) -> Any:
    try:
        return kind.from_json(data)
    except InputError as error:
        raise serializers.ValidationError(str(error)) from error


class CountField(serializers.IntegerField):
    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        """Whether a line may have no goal depends on its kind."""
        is_none = data is None or (type(data) is int and not data)
        return (True, 0) if is_none else super().validate_empty_values(data)

    def to_internal_value(self, data: Any) -> int:
        return super().to_internal_value(_read(Count(), data) if isinstance(data, str) else data)


class PriceField(serializers.DecimalField):
    def __init__(self, kind: Money, **options: Any) -> None:
        super().__init__(kind.digits, limits.CPM_DECIMALS, min_value=Decimal(0), **options)
        self.kind = kind

    def to_internal_value(self, data: Any) -> Decimal:
        return super().to_internal_value(_read(self.kind, data))


class ChoiceField(serializers.ChoiceField):
    def __init__(self, kind: Choice, **options: Any) -> None:
        super().__init__(kind.choices, **options)
        self.kind = kind

    def to_internal_value(self, data: Any) -> Any:
        return self.kind.named(super().to_internal_value(data))


class ParsedField(Field):
    """For a type that DRF has no field for. Null stands for the term's default."""

    def __init__(self, term: Term, **options: Any) -> None:
        super().__init__(allow_null=term.default is None, **options)
        self.term = term
        extend_schema_field(term.type.schema)(self)  # type: ignore[type-var]

    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return (True, self.term.default) if data is None else super().validate_empty_values(data)

    def to_internal_value(self, data: Any) -> Any:
        return _read(self.term.type, data)

    def to_representation(self, value: Any) -> Any:
        is_json = isinstance(value, str | int | list | dict)  # as a stored offer has it
        return value if is_json else self.term.type.to_json(value)


def body_fields(
    terms: Mapping[str, Term], *, defaults: bool = False, optional: bool = False
) -> dict[str, Field]:
    """Without `defaults`, what is left out is left alone, as an update needs."""
    fields = {}
    for name, term in terms.items():
        options = {"required": term.is_required and not optional, "help_text": term.help or None}
        if defaults and not term.is_required:
            options["default"] = term.default
        fields[name] = _body_field(term, options)
    return fields


def _body_field(term: Term, options: dict[str, Any]) -> Field:
    match term.type:
        case Text():
            options["allow_blank"] = options["allow_null"] = not term.is_required
            return serializers.CharField(max_length=limits.NAME_LENGTH, **options)
        case Count():
            too_large = {"max_value": f"The limit is a goal of {limits.GOAL:,}."}
            limit: dict[str, Any] = {"max_value": limits.GOAL, "error_messages": too_large}
            options.pop("default", None)
            return CountField(min_value=1, allow_null=True, **limit, **options)
        case Money():
            return PriceField(term.type, allow_null=term.default is None, **options)
        case Day():
            return DayField(**options)
        case Choice():
            return ChoiceField(term.type, **options)
        case Audience():
            options["help_text"] = None  # the schema has its own
            return TargetingField(**options)
    return ParsedField(term, **options)


def answer_fields(terms: Mapping[str, Term]) -> dict[str, Field]:
    return {name: _answer_field(term) for name, term in terms.items()}


def _answer_field(term: Term) -> Field:
    match term.type:
        case Text():
            return serializers.CharField(allow_blank=not term.is_required)
        case Count():
            return serializers.IntegerField(help_text="Of a sponsorship, the expected count.")
        case Money():
            return MoneyField(allow_null=term.default is None)
    return _body_field(term, {})
