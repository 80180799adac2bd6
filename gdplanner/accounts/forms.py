from typing import Any

from django import forms
from django.contrib.auth.forms import PasswordChangeForm

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Role
from gdplanner.accounts.users import lift_lockout


class UserForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["username", "full_name", "role", "is_active"]
        help_texts = {
            "role": "Viewers read. Sales also enter, quote and reserve contracts. Managers also "
            "accept, reject, cancel and import. Admins also manage users and settings."
        }


class TokenForm(forms.Form):
    label = forms.CharField(max_length=100, help_text="What it is for, such as “Salesforce”.")
    user = forms.ModelChoiceField(
        User.objects.filter(is_active=True),
        label="Acts as",
        empty_label="Choose a user",
        help_text="The change log names this user.",
    )
    role = forms.ChoiceField(choices=Role, initial=Role.SALES)
    days = forms.IntegerField(
        label="Expires after (days)",
        min_value=1,
        max_value=3650,
        required=False,
        help_text="Leave it empty for a token that lasts until it is revoked.",
    )


class PasswordForm(PasswordChangeForm):
    def save(self, commit: bool = True) -> Any:
        user: Any = super().save(commit)
        lift_lockout(user)
        return user
