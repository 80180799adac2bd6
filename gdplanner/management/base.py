"""What all of gdplanner's commands share."""

import json
from collections.abc import Iterable
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from gdplanner import __version__
from gdplanner.errors import Conflict, InputError


class PlainCommand(BaseCommand):
    """Reports bad input as a message and an exit status, never as a traceback."""

    requires_system_checks = ()
    # Django's own options still work, but would bury ours in --help.
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def get_version(self) -> str:
        return __version__

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (InputError, Conflict) as error:
            raise CommandError(str(error)) from error

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}", self.style.WARNING)

    def write_json(self, result: dict[str, Any]) -> None:
        self.stdout.write(json.dumps(result, indent=2, allow_nan=False))
