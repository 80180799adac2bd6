"""The pages on which people look after their own address and password."""

from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView, PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from gdplanner.accounts import links
from gdplanner.accounts.forms import EmailForm, ForgottenForm, ResetForm
from gdplanner.accounts.models import User
from gdplanner.accounts.users import an_admin_has_signed_in
from gdplanner.errors import InputError
from gdplanner.web.forms import errors_into, posted
from gdplanner.web.navigation import landing
from gdplanner.web.requests import Request


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    extra_context = {"is_set_up": an_admin_has_signed_in}

    def get_success_url(self) -> str:
        return landing(cast(User, self.request.user).role, super().get_success_url())


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(posted(request))
    if settings.SENDS_MAIL and form.is_valid():
        links.ask_for_reset(form.cleaned_data["who"])
        messages.success(
            request,
            "If that user has a password and an email address, a link is on its way. "
            "If none comes, ask an admin.",
        )
        return redirect("accounts:sign_in")
    return render(request, "accounts/forgotten.html", {"form": form})


class Reset(PasswordResetConfirmView):
    form_class = ResetForm
    template_name = "accounts/reset.html"
    success_url = reverse_lazy("accounts:sign_in")

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if isinstance(user, User) and links.may_reset(user) else None

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, f"Saved. Sign in as {form.user.username}.")
        return super().form_valid(form)


def email(request: Request) -> HttpResponse:
    form = EmailForm(posted(request), request.user)
    if settings.SENDS_MAIL and form.is_valid():
        with errors_into(form):
            address = form.cleaned_data["email"]
            links.ask_for_address(request.user, address)
            messages.success(request, f"A link is on its way to {address}. Open it to confirm.")
            return redirect("notifications:preferences")
    return render(request, "accounts/email.html", {"form": form})


def confirm_email(request: Request, token: str) -> HttpResponse:
    """Mail scanners open links, so it takes a click, by the user who asked."""
    try:
        address = links.address_in(token, request.user)
        if request.method != "POST":
            return render(request, "accounts/confirm_email.html", {"address": address})
        links.confirm_address(token, request.user)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("accounts:email")
    messages.success(request, f"Your address is now {address}.")
    return redirect("notifications:preferences")
