"""The demo's ad server: a stand-in, if Google's client is installed, and never a real one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from delivery.adservers import ad_manager
from delivery.adservers.models import Part
from delivery.adservers.sync import start_sync
from gdplanner.jobs import runner


@contextmanager
def standing_in() -> Iterator[None]:
    """Sets the environment, which the workers inherit."""
    for name in ad_manager.SETTINGS:
        os.environ.pop(name, None)
    if not ad_manager.is_installed():
        yield
        return
    from demo.network import stand_in  # it needs the client

    with stand_in() as server:
        os.environ.update(server.environment)
        yield


def read_lines() -> None:
    """So that the book doesn't change under the first visitor. The nightly job does the rest."""
    with standing_in():
        if ad_manager.is_set_up():
            runner.run(start_sync(actor=None, parts=[Part.LINES]).pk)
