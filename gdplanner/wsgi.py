"""The web application, for waitress and gunicorn."""

import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from gdplanner.engine.quote import warm_up
from gdplanner.memory import settle_in

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gdplanner.settings")
_django = get_wsgi_application()

from gdplanner.web.bodies import measuring_bodies  # noqa: E402 (it needs the settings)

application = measuring_bodies(_django)
warm_up()
import_module(settings.ROOT_URLCONF)  # and so every view, which the first request would wait for
settle_in()
