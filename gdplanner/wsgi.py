"""The web application, for waitress and gunicorn."""

import os

from django.core.wsgi import get_wsgi_application

from gdplanner.engine.quote import warm_up

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gdplanner.settings")
application = get_wsgi_application()
warm_up()
