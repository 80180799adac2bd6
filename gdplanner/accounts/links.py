"""What a link in a mail proves: that its reader may reset a password, or owns an address.

A link is made as it is sent, so that neither a stored job nor a backup holds one.
"""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.db import transaction
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from gdplanner.accounts.models import User
from gdplanner.accounts.users import save_user
from gdplanner.errors import InputError
from gdplanner.jobs.models import Job
from gdplanner.jobs.queue import enqueue

RESET, CONFIRM = "mail.password_reset", "mail.new_address"
MOST_AN_HOUR = 3  # of each kind for one user, so that a form can't be used to flood a mailbox


def ask_for_reset(name_or_address: str) -> None:
    """Says nothing of whether there is such a user."""
    users = User.objects.exclude(email="")
    user = users.filter(email=name_or_address.lower()).first()
    if (user := user or users.filter(username=name_or_address).first()) and may_reset(user):
        _ask(RESET, user)


def may_reset(user: User) -> bool:
    """A password would let someone in whom the sign-on provider no longer knows."""
    return user.is_active and user.has_usable_password() and bool(user.email)


def reset_link(user: User) -> dict[str, str]:
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return {"uid": uid, "token": default_token_generator.make_token(user)}


def ask_for_address(user: User, address: str) -> None:
    if not _ask(CONFIRM, user, address=address.lower()):
        raise InputError("You have asked for several links already. Try again in an hour.")


def address_token(user: User, address: str) -> str:
    return signing.dumps(address, salt=_salt(user))


def address_in(token: str, user: User) -> str:
    try:
        return str(signing.loads(token, salt=_salt(user), max_age=settings.PASSWORD_RESET_TIMEOUT))
    except signing.BadSignature:
        raise InputError("This link is used, too old, or meant for another user.") from None


@transaction.atomic
def confirm_address(token: str, user: User) -> None:
    stored = User.objects.select_for_update().get(pk=user.pk)
    stored.email = address_in(token, stored)
    save_user(actor=None, user=stored)


def _salt(user: User) -> str:
    """A link ends when the address or the password changes."""
    return f"{CONFIRM} {user.pk} {user.email} {user.password}"


@transaction.atomic
def _ask(name: str, user: User, **arguments: str) -> bool:
    User.objects.select_for_update().get(pk=user.pk)
    subject, since = f"{name} for user {user.pk}", timezone.now() - timedelta(hours=1)
    if Job.objects.filter(subject=subject, created_at__gt=since).count() >= MOST_AN_HOUR:
        return False
    enqueue(name, subject=subject, pk=user.pk, **arguments)  # type: ignore[arg-type]
    return True
