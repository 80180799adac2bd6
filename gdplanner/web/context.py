from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Right, may
from gdplanner.notifications.models import Notification
from gdplanner.web.navigation import home, menu


def site(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    can = {right.value: may(user, right) for right in Right} if isinstance(user, User) else {}
    return {
        "publisher": getattr(request, "publisher", None),
        "can": can,
        "sign_on_name": settings.SIGN_ON and settings.SIGN_ON.name,
        "home": lambda: home(getattr(user, "role", "")),
        "sends_mail": settings.SENDS_MAIL,
        # Lazy, because a part of a page, such as a live verdict, needs neither.
        "unread": lambda: Notification.objects.filter(
            user__pk=getattr(user, "pk", 0), is_read=False
        ).count(),
        "menu": SimpleLazyObject(lambda: menu(request.path, can) if can else []),
    }
