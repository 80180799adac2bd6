from datetime import timedelta
from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction
from django.utils import timezone

from gdplanner.accounts.roles import Role
from gdplanner.accounts.tokens import create_token
from gdplanner.accounts.users import user_with_at_least
from gdplanner.errors import InputError
from gdplanner.management.database import DatabaseCommand


class Command(DatabaseCommand):
    help = "Print a new API token, creating the user if needed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--role", choices=Role.values, default=Role.VIEWER.value)
        parser.add_argument("--days", type=int, help="expire after this many days (default: never)")

    def handle(self, *args: Any, **options: Any) -> None:
        role, days = options["role"], options["days"]
        if days is not None and not 1 <= days <= 3650:
            raise InputError("--days must be between 1 and 3650.")
        expires_at = timezone.now() + timedelta(days) if days else None
        with transaction.atomic():
            user = user_with_at_least(options["user"], role)
            secret = create_token(actor=None, user=user, role=role, expires_at=expires_at)
        self.stderr.write(f"A {role} token for {user.username}. It is shown only now.", str)
        self.stdout.write(secret)
