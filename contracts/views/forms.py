from typing import Any

from django import forms
from django.db.models import Q

from contracts.views.term_fields import form_field
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Role
from gdplanner.engine.terms import Terms
from gdplanner.terms.declared import NO_GOAL, PLANNED, TERMS, conflicts, terms_of, values_of
from gdplanner.web.forms import DayField, ReadingForm


class VersionField(forms.IntegerField):
    """The state of a contract that the person was looking at."""

    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False)


class TermsForm(forms.Form):
    """Enough to quote. Availability doesn't depend on the goal, so that may wait."""

    asked = PLANNED
    needed: dict[str, bool] = {}
    waits_for_goal = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, term in self.asked.items():
            self.fields[name] = form_field(term, required=self.needed.get(name, term.is_required))

    def clean(self) -> None:
        if not self.errors.keys() & PLANNED:
            for name, cause in conflicts(values_of(self.terms)).items():
                if not (self.waits_for_goal and cause == NO_GOAL):
                    self.add_error(name, cause)

    @property
    def asks_for_something(self) -> bool:
        return bool(self.terms.goal or self.terms.share)

    @property
    def terms(self) -> Terms:
        return terms_of(self.cleaned_data)


class ContractForm(TermsForm):
    asked = TERMS
    waits_for_goal = False
    needed = {"cpm": True}  # a price that was forgotten must not pass for 0
    # The template gives these a place of their own.
    _PLACED: tuple[str, ...] = (
        "name",
        "advertiser",
        "goal",
        "cpm",
        "start",
        "end",
        "pacing",
        "targeting",
    )
    _PLACED += ("kind", "share", "weekdays", "frequency_cap")

    owner = forms.ModelChoiceField(User.objects.none(), required=False, empty_label="Nobody")
    version = VersionField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["advertiser"].widget.attrs["list"] = "advertisers"
        sellers = Q(is_active=True) & ~Q(role=Role.VIEWER)
        present = Q(pk=getattr(self.initial.get("owner"), "pk", None))
        self.fields["owner"].queryset = User.objects.filter(sellers | present)  # type: ignore[attr-defined]

    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self._PLACED]


class ActionForm(forms.Form):
    reason = forms.CharField(max_length=2000, required=False, widget=forms.Textarea({"rows": 2}))
    until = DayField(label="Hold until the end of", required=False)
    version = VersionField()
    seen_available = forms.IntegerField(required=False)


class NoteForm(forms.Form):
    text = forms.CharField(label="Add a note", max_length=5000, widget=forms.Textarea({"rows": 2}))


class OfferForm(forms.Form):
    change = forms.CharField()
    version = VersionField()


class AdvertiserForm(forms.Form):
    name = forms.CharField(max_length=limits.NAME_LENGTH)


class ContractsFileForm(ReadingForm):
    booked = forms.BooleanField(
        label="These are already signed: book them, even if that oversells",
        required=False,
        help_text="If the file has a status, only the rows that it calls signed are booked.",
    )
