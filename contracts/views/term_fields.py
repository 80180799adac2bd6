"""A form's field for each term."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from forecasting.audience_field import AudienceField
from gdplanner import limits
from gdplanner.engine.weekdays import Weekdays
from gdplanner.errors import InputError
from gdplanner.publisher.models import Publisher
from gdplanner.terms.declared import Term
from gdplanner.terms.money import without_sign
from gdplanner.terms.types import Audience, Choice, Count, Day, Days, Money, Text
from gdplanner.web.forms import DayField, MoneyInput


class ParsedField(forms.CharField):
    """Typed text, read by the term's own parser."""

    def __init__(self, term: Term, **options: Any) -> None:
        super().__init__(**options)
        self.term = term

    def clean(self, value: Any) -> Any:
        if not (text := super().clean(value)):
            return None if self.term.is_required else self.term.default
        try:
            if isinstance(self.term.type, Money):
                text = without_sign(text, lambda: Publisher.load().currency)
            return self.term.type.parse(text)
        except InputError as error:
            raise ValidationError(str(error)) from error

    def prepare_value(self, value: Any) -> Any:
        if value is None or isinstance(value, str):
            return value
        kind = self.term.type
        return kind.shown(value) if isinstance(kind, Count) else kind.text(value)


class WeekdayBoxes(forms.Widget):
    """A box for each day, standing for the same text that a file or a link would give."""

    template_name = "contracts/parts/weekday_boxes.html"
    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return "|".join(data.getlist(name)) if hasattr(data, "getlist") else data.get(name, "")

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        try:
            chosen = Weekdays.from_text(value or "")
        except InputError:
            chosen = Weekdays()
        ticked = () if chosen.is_all else chosen.to_json()
        return {"name": name, "days": [(day, day in ticked) for day in Weekdays().to_json()]}


def form_field(term: Term, *, required: bool) -> forms.Field:
    options: dict[str, Any] = {"label": term.label, "help_text": term.help, "required": required}
    match term.type:
        case Audience():
            return AudienceField(label=term.label, help_text=term.help)
        case Choice():
            return forms.TypedChoiceField(
                choices=term.type.choices,
                coerce=term.type.named,
                initial=term.default,
                empty_value=term.default,
                **options,
            )
        case Day():
            return DayField(**options)
        case Days():
            return ParsedField(term, widget=WeekdayBoxes, **options)
        case Money():
            return ParsedField(term, widget=MoneyInput, **options)
        case Text():
            return ParsedField(term, max_length=limits.NAME_LENGTH, **options)
    return ParsedField(term, **options)
