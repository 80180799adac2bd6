"""Records what a release promises: python -m tests.release interface|data"""

import argparse
import os
import tempfile

import django

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("what", choices=["interface", "data"])
what = parser.parse_args().what

folder = tempfile.TemporaryDirectory()
os.environ |= {"GDPLANNER_DATA_DIR": folder.name, "DATABASE_URL": "", "CELERY_BROKER_URL": ""}
os.environ["DJANGO_SETTINGS_MODULE"] = "gdplanner.settings"
django.setup()

from tests.release import interface, writer  # noqa: E402

{"interface": interface, "data": writer}[what].record()
