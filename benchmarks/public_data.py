"""Real traffic, which is not in the repository. docs/benchmarks.md says where it comes from."""

import os
from pathlib import Path

SETTING = "GDPLANNER_PUBLIC_DATA"
FOLDER = Path(os.environ.get(SETTING) or "public-data").resolve()
USAGOV = Path("usagov/agency_browser_os_daily.csv")
