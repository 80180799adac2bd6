"""What the other apps call, in the transaction of the change that they report."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.conf import settings

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Role
from gdplanner.notifications.models import Kind, Notification, Preference
from gdplanner.wording import one_line

_LONGEST_TEXT = 500
_CAUSES_A_QUERY = 10_000


class Notice(NamedTuple):
    """`url` is a path on this site. `key` names the cause, of which each person is told once."""

    people: Iterable[User | None]
    text: str
    url: str
    key: str


def notify(
    kind: Kind,
    people: Iterable[User | None],
    text: str,
    url: str,
    key: str,
    *,
    actor: User | None = None,
) -> None:
    """`actor` did the thing, and so isn't told of it."""
    notify_all(kind, [Notice(people, text, url, key)], actor=actor)


def notify_all(kind: Kind, notices: Iterable[Notice], *, actor: User | None = None) -> None:
    if not (notices := list(notices)):
        return
    ways = dict(Preference.objects.filter(kind=kind).values_list("user", "way"))
    rows = [
        Notification(
            user_id=person.pk,
            kind=kind,
            cause=_cause(kind, notice.key),
            text=one_line(notice.text, _LONGEST_TEXT),
            url=notice.url,
            is_to_mail=bool(settings.SENDS_MAIL and person.email and way == Preference.Way.BOTH),
        )
        for notice in notices
        for person in set(notice.people)
        if person and person.is_active and person != actor
        if (way := ways.get(person.pk, Preference.Way.BOTH)) != Preference.Way.NONE
    ]
    Notification.objects.bulk_create(rows, batch_size=500, ignore_conflicts=True)


def untold(kind: Kind, notices: Sequence[Notice]) -> list[Notice]:
    """For a check that runs every few seconds, and shouldn't write each time."""
    causes = [_cause(kind, notice.key) for notice in notices]
    told = set(Notification.objects.filter(cause__in=causes).values_list("cause", flat=True))
    return [notice for notice, cause in zip(notices, causes, strict=True) if cause not in told]


def withdraw(kind: Kind, key: str) -> None:
    """The cause is over, so it no longer asks for anyone's attention."""
    withdraw_all(kind, [key])


def withdraw_all(kind: Kind, keys: Iterable[str]) -> None:
    causes = [_cause(kind, key) for key in keys]
    for first in range(0, len(causes), _CAUSES_A_QUERY):
        over = Notification.objects.filter(cause__in=causes[first : first + _CAUSES_A_QUERY])
        over.update(is_read=True, is_to_mail=False)


def managers() -> list[User]:
    """With the admins, who may do all that a manager may."""
    return list(User.objects.filter(is_active=True, role__in=[Role.MANAGER, Role.ADMIN]))


def admins() -> list[User]:
    return list(User.objects.filter(is_active=True, role=Role.ADMIN))


def _cause(kind: Kind, key: str) -> str:
    return hashlib.sha256(f"{kind} {key}".encode(errors="backslashreplace")).hexdigest()
