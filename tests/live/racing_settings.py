from gdplanner.settings import *  # noqa: F403

INSTALLED_APPS += ["tests.live.racing.Racing"]  # noqa: F405
