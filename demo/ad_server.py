"""The demo's ad server: a stand-in, if Google's client is installed, and never a real one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from delivery.adservers import ad_manager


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
