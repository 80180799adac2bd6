"""Adding and changing users."""

import secrets

from axes.utils import reset
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, Role, at_least, require
from gdplanner.errors import InputError


@transaction.atomic
def save_user(*, actor: User | None, user: User) -> None:
    require(actor, Right.ADMINISTER)
    if actor and actor.pk == user.pk and not (user.is_active and user.role == Role.ADMIN):
        raise InputError("You can't take away your own admin role. Ask another admin.")
    others = list(User.objects.values_list("pk", "username"))
    if (user.pk, user.username) not in others:  # a new name
        for pk, name in others:
            if pk != user.pk and name.casefold() == user.username.casefold():
                raise InputError(f"There is already a user “{name}”.")
    if not user.password:
        user.set_unusable_password()
    user.lacks_group &= not user.is_active
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(*error.messages).within(f"“{user.username}”") from error
    user.save()
    if not user.is_active:  # for good: switching them on again doesn't bring these back
        user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())


def reset_password(*, actor: User | None, user: User) -> str:
    """Generated, so that nobody has to think of one for someone else."""
    require(actor, Right.ADMINISTER)
    password = secrets.token_urlsafe(12)
    user.set_password(password)
    user.save(update_fields=["password"])
    lift_lockout(user)
    return password


def lift_lockout(user: User) -> None:
    """Wrong guesses at an old password say nothing about the new one."""
    reset(username=user.username)


@transaction.atomic
def user_with_at_least(username: str, role: str) -> User:
    """For commands. Someone who can sign in is not promoted as a side effect."""
    user = User.objects.filter(username=username).first() or User(username=username, role=role)
    if user.pk and not user.has_usable_password() and not at_least(user.role, role):
        user.role = role
    save_user(actor=None, user=user)
    return user


def an_admin_has_signed_in() -> bool:
    return User.objects.filter(role=Role.ADMIN, last_login__isnull=False).exists()


@transaction.atomic
def first_sign_in() -> tuple[str, str] | None:
    """A fresh password for the first admin, until some admin has signed in."""
    if an_admin_has_signed_in():
        return None
    admin, _ = User.objects.get_or_create(username="admin", defaults={"password": "!"})
    if admin.last_login:
        return None
    admin.role = Role.ADMIN
    save_user(actor=None, user=admin)
    return admin.username, reset_password(actor=None, user=admin)
