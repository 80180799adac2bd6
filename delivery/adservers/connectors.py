"""Which ad server this installation has."""

from importlib import import_module
from typing import cast

from django.conf import settings

from delivery.adservers.seam import Connector


def connector() -> Connector:
    """The one that is set up, or else the first."""
    every = [cast(Connector, import_module(name)) for name in settings.AD_SERVERS]
    return next((each for each in every if each.is_set_up()), every[0])


def what_is_missing() -> str:
    """Why no sync can run, or "" if one can."""
    chosen = connector()
    if not chosen.is_installed():
        return (
            f"The client for {chosen.NAME} is not installed. "
            f'Run: pip install "gdplanner[{chosen.EXTRA}]"'
        )
    if not chosen.is_set_up():
        return f"{chosen.NAME} is not set up. Set {' and '.join(list(chosen.SETTINGS)[:2])}."
    return ""
