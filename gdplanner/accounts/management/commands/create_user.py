from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction

from gdplanner.accounts.models import User
from gdplanner.accounts.roles import Role
from gdplanner.accounts.users import reset_password, save_user
from gdplanner.management.database import DatabaseCommand


class Command(DatabaseCommand):
    help = "Create a user, or reset one, and print a generated password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--role", choices=Role.values, help="a new user's default is viewer")
        parser.add_argument("--email", help="for notifications and password resets")

    def handle(self, *args: Any, **options: Any) -> None:
        with transaction.atomic():
            name = options["user"]
            user = User.objects.filter(username=name).first() or User(username=name)
            user.role, user.is_active = options["role"] or user.role, True
            user.email = options["email"] or user.email
            save_user(actor=None, user=user)
            password = reset_password(actor=None, user=user)
        self.stderr.write(f"The password of {user.username} ({user.role}):", str)
        self.stdout.write(password)
