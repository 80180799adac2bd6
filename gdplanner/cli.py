"""The entry point of `manage.py` and of the installed `gdplanner` command."""

import atexit
import gc
import io
import os
import sys

from django.conf import settings
from django.core.management import execute_from_command_line

# These need no database, so they skip the apps: they start faster and create no data folder.
FILE_COMMANDS = {"plan", "forecast", "inspect_traffic", "simulate"}


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else None
    if command in FILE_COMMANDS:
        _collect_garbage_rarely()
        settings.configure(INSTALLED_APPS=["gdplanner"])
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gdplanner.settings")
    if command == "demo":
        os.environ["GDPLANNER_DEMO"] = "1"
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must not crash an ASCII terminal
        sys.stdout.reconfigure(errors="backslashreplace")
    execute_from_command_line(sys.argv)


def _collect_garbage_rarely() -> None:
    """A short command would search the libraries' objects again and again, and last at exit."""
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
