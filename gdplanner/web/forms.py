"""How forms are drawn, and the fields that several apps use."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict

from gdplanner.errors import Conflict, InputError
from gdplanner.validators import check_year
from gdplanner.wording import price


class StyledField(forms.BoundField):
    def build_widget_attrs(self, attrs: Any, widget: forms.Widget | None = None) -> Any:
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            style = "form-check-input"
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        style += " is-invalid" if self.errors else ""
        return {**super().build_widget_attrs(attrs, widget), "class": style}


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"
    bound_field_class = StyledField


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class DayField(forms.DateField):
    widget = DayInput
    input_formats = ["%Y-%m-%d"]
    default_validators = [check_year]


class PeriodForm(forms.Form):
    start = DayField(label="From", required=False)
    end = DayField(label="To", required=False)

    def clean(self) -> None:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start and end and end < start:
            self.add_error("end", "The end is before the start.")

    @property
    def period(self) -> tuple[date | None, date | None]:
        valid = self.cleaned_data if self.is_valid() else {}
        return valid.get("start"), valid.get("end")


class DateOrderField(forms.ChoiceField):
    def __init__(self) -> None:
        choices = [("", "Detect"), ("dmy", "Day first: 31/12"), ("mdy", "Month first: 12/31")]
        super().__init__(label="Order of day and month", choices=choices, required=False)


class EncodingField(forms.CharField):
    def __init__(self) -> None:
        hint = "Only if letters come out wrong. Such as cp1251."
        super().__init__(max_length=30, required=False, help_text=hint)


class ReadingForm(forms.Form):
    """A table to upload, and what may have to be said about it."""

    file = forms.FileField(help_text="CSV, TSV or XLSX, plain or in a gzip or zip file.")
    date_order = DateOrderField()
    encoding = EncodingField()

    @property
    def reading(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] or None for name in ("date_order", "encoding")}


class MoneyInput(forms.TextInput):
    """Not a number input, in which a browser may drop the comma and turn 4,50 into 450."""

    def __init__(self) -> None:
        super().__init__({"inputmode": "decimal"})

    def format_value(self, value: Any) -> str | None:
        text = price(value).replace(",", "") if isinstance(value, Decimal) else value
        return None if text in (None, "") else str(text)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_into(form: forms.BaseForm) -> Iterator[None]:
    """Show a service's refusal on the form. The code after the block then draws it again."""
    try:
        yield
    except InputError as error:
        form.add_error(None, ValidationError(list(error.problems)))
    except Conflict as error:
        form.add_error(None, str(error))
    except ValidationError as error:
        for field, problems in error.update_error_dict({}).items():
            form.add_error(field if field in form.fields else None, ValidationError(problems))
