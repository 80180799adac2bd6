"""API tokens: stored as hashes, and shown once."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.utils import timezone

from gdplanner.accounts.models import Token, User
from gdplanner.accounts.roles import Right, at_least, require
from gdplanner.errors import InputError

_USE_NOTED_EVERY = timedelta(minutes=1)  # so that a bulk sync's reads are not all writes


def create_token(
    *, actor: User | None, user: User, role: str, label: str = "", expires_at: datetime | None
) -> str:
    require(actor, Right.ADMINISTER)
    if not user.is_active:
        raise InputError(f"{user.username} is inactive, so the token would not work.")
    if not at_least(user.role, role):
        raise InputError(f"{user.username} has the {user.role} role, so can't hold a {role} token.")
    secret = f"gdp_{secrets.token_urlsafe(32)}"
    Token.objects.create(
        user=user,
        role=role,
        label=label,
        digest=_digest(secret),
        prefix=secret[:10],
        expires_at=expires_at,
    )
    return secret


def revoke_token(*, actor: User | None, token: Token) -> None:
    require(actor, Right.ADMINISTER)
    Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())


def use_token(secret: str) -> Token | None:
    """The token if it is valid. Its user has the lower of their own role and the token's."""
    valid = Token.objects.filter(digest=_digest(secret), revoked_at=None, user__is_active=True)
    token, now = valid.select_related("user").first(), timezone.now()
    if token is None or token.is_expired:
        return None
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    if at_least(token.user.role, token.role):
        token.user.role = token.role
    return token


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
