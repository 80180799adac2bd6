"""The targeting picker: for each attribute, a searchable list of its real values."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from forecasting.supply import current_segments, value_shares
from gdplanner.engine.segments import UNKNOWN, Segments, fold
from gdplanner.engine.targeting import Rule, Targeting
from gdplanner.errors import InputError
from gdplanner.wording import percent

_KINDS = {"in": False, "not_in": True}


class AudiencePicker(forms.Widget):
    """Sends `NAME.in.ATTRIBUTE` and `NAME.not_in.ATTRIBUTE`. A link may send `NAME` as text."""

    template_name = "forecasting/audience_picker.html"
    use_fieldset = True
    segments: Segments
    shares: dict[tuple[str, str], float]

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Rule] | str:
        if name in data:
            return str(data[name])
        return [
            Rule(key.removeprefix(prefix), exclude, tuple(data.getlist(key)))
            for kind, exclude in _KINDS.items()
            for key in data
            if key.startswith(prefix := f"{name}.{kind}.")
        ]

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        try:
            targeting = _targeting(value)
        except InputError:
            targeting = Targeting()
        if len(targeting.groups) > 1 or any(rule.branch for rule in targeting.all_rules):
            return {"text": targeting.to_text(), "name": name}  # more than the lists can say
        rules = targeting.rules
        # A rule on an attribute that the traffic has lost stays in sight, to be removed knowingly.
        attributes = {fold(rule.attribute): rule.attribute for rule in rules}
        attributes = {fold(known): known for known in self.segments.attributes} | {
            key: lost
            for key, lost in attributes.items()
            if self.segments.find_attribute(lost) is None
        }
        chosen = {(fold(rule.attribute), rule.exclude): rule.values for rule in rules}
        rows = [
            {
                "attribute": attribute,
                "lists": [
                    {"name": f"{name}.{kind}.{attribute}", "exclude": exclude}
                    | {"options": self._options(attribute, chosen.get((key, exclude), ()))}
                    for kind, exclude in _KINDS.items()
                ],
            }
            for key, attribute in attributes.items()
        ]
        return {"rows": rows, "name": name}

    def _options(self, attribute: str, chosen: tuple[str, ...]) -> list[tuple[str, bool, str]]:
        index = self.segments.find_attribute(attribute)
        known = () if index is None else self.segments.values[index]
        picked = {fold(value): value for value in chosen}
        shown = picked | {fold(value): value for value in known if value != UNKNOWN}
        return [
            (shown[key], key in picked, self._size(attribute, shown[key])) for key in sorted(shown)
        ]

    def _size(self, attribute: str, value: str) -> str:
        share = self.shares.get((attribute, value))
        return percent(share) if share else "no traffic"


class AudienceField(forms.Field):
    widget = AudiencePicker

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self.widget.segments = current_segments()
        self.widget.shares = value_shares(timezone.localdate())
        return super().get_bound_field(form, field_name)

    def to_python(self, value: Any) -> Targeting:
        try:
            targeting = _targeting(value)
            targeting.validate(current_segments())
        except InputError as error:
            raise ValidationError(str(error)) from error
        return targeting


def _targeting(value: Targeting | list[Rule] | str | None) -> Targeting:
    if isinstance(value, Targeting):
        return value
    return Targeting.from_text(value) if isinstance(value, str) else Targeting.of(value or [])
