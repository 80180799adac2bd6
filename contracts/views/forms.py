from typing import Any

from django import forms
from django.db.models import Q

from contracts.models import Contract
from forecasting.audience_field import AudienceField
from gdplanner import limits
from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Role
from gdplanner.engine.terms import Pacing, Terms
from gdplanner.web.forms import CountField, DayField, MoneyInput, PeriodForm, ReadingForm


class VersionField(forms.IntegerField):
    """The state of a contract that the person was looking at."""

    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False)


class TermsForm(PeriodForm):
    """Enough to quote. Availability doesn't depend on the goal, so that may wait."""

    goal = CountField(min_value=1, max_value=limits.GOAL, required=False)
    start = DayField()
    end = DayField(help_text="Both days are included.")
    pacing = forms.ChoiceField(choices=Contract.PACINGS, initial=Pacing.EVEN.value)
    targeting = AudienceField(
        help_text="Leave it all empty for run of site. A visitor must pass every line."
    )

    @property
    def terms(self) -> Terms:
        data = self.cleaned_data
        pacing = Pacing(data["pacing"])
        return Terms(data["goal"] or 0, data["start"], data["end"], pacing, data["targeting"])


class ContractForm(TermsForm):
    name = forms.CharField(max_length=limits.NAME_LENGTH)
    advertiser = forms.CharField(
        max_length=limits.NAME_LENGTH,
        widget=forms.TextInput({"list": "advertisers"}),
        help_text="Pick one, or type a new name.",
    )
    goal = CountField(
        label="Goal (impressions)",
        min_value=1,
        max_value=limits.GOAL,
        help_text="Such as 1,200,000 or 1.2M.",
    )
    cpm = forms.DecimalField(
        label="CPM",
        min_value=0,
        max_digits=limits.CPM_DIGITS,
        decimal_places=limits.CPM_DECIMALS,
        widget=MoneyInput,
        error_messages={"invalid": "Enter just a number, with a decimal point, such as 4.50."},
        help_text="The price of 1,000 impressions.",
    )
    owner = forms.ModelChoiceField(User.objects.none(), required=False, empty_label="Nobody")
    external_id = forms.CharField(
        max_length=limits.NAME_LENGTH,
        required=False,
        help_text="Its id in your CRM, if it has one.",
    )
    version = VersionField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sellers = Q(is_active=True) & ~Q(role=Role.VIEWER)
        present = Q(pk=getattr(self.initial.get("owner"), "pk", None))
        self.fields["owner"].queryset = User.objects.filter(sellers | present)  # type: ignore[attr-defined]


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
        help_text="It can't be undone, except by cancelling each one. Rows whose status says "
        "lost, candidate or the like are skipped, and all others are booked.",
    )
