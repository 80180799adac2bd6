"""The web application, for waitress and gunicorn."""

import os

from django.core.wsgi import get_wsgi_application

from gdplanner.engine.quote import warm_up

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gdplanner.settings")
_django = get_wsgi_application()

from gdplanner.web.bodies import measuring_bodies  # noqa: E402 (it needs the settings)

application = measuring_bodies(_django)
warm_up()
