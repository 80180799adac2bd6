"""Records what a release promises: python -m tests.release interface|data"""

import argparse
import os

import django

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("what", choices=["interface", "data"])
what = parser.parse_args().what

os.environ.pop("TEST_DATABASE_URL", None)
os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # an empty data folder of its own
django.setup()

from tests.release import interface, writer  # noqa: E402

{"interface": interface, "data": writer}[what].record()
