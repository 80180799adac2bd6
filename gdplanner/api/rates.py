"""Counting each token's requests, in a period that starts with the first of them.

On PostgreSQL the counts are in an unlogged table, which costs no write to disk. SQLite has one
writer at a time, and a read must not wait for an import, so there they have a file of their own.
Neither is a model: the counts belong in no backup.
"""

import logging
import sqlite3
import time
from contextlib import closing

from django.conf import settings
from django.db import connection

log = logging.getLogger(__name__)

_COUNT = """
    INSERT INTO api_rate (token, used, ends) VALUES (%s, 1, %s)
    ON CONFLICT (token) DO UPDATE SET
        used = CASE WHEN {goes_on} THEN api_rate.used + 1 ELSE 1 END,
        ends = CASE WHEN {goes_on} THEN api_rate.ends ELSE excluded.ends END
""".format(
    goes_on="api_rate.ends BETWEEN %s AND excluded.ends + 5"
)  # allows for clocks that differ


def count_request(token: str, seconds: int) -> tuple[int, float]:
    """Returns the requests in this period, this one included, and the seconds until it ends."""
    now = time.time()
    values = (token, now + seconds, now, now)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"{_COUNT} RETURNING used, ends", values)
            used, ends = cursor.fetchone()
    else:
        try:
            used, ends = _count_in_file(token, values)
        except sqlite3.Error as error:  # the limit is not worth an outage
            log.warning("Can't count requests in rates.sqlite3: %s", error)
            return 0, 0
    return used, min(ends - now, seconds)


def _count_in_file(token: str, values: tuple[object, ...]) -> tuple[int, float]:
    with closing(sqlite3.connect(settings.DATA_DIR / "rates.sqlite3", timeout=2)) as file, file:
        file.execute("PRAGMA synchronous=OFF")
        file.execute("CREATE TABLE IF NOT EXISTS api_rate (token TEXT PRIMARY KEY, used, ends)")
        file.execute(_COUNT.replace("%s", "?"), values)
        found = file.execute("SELECT used, ends FROM api_rate WHERE token = ?", [token])
        used, ends = found.fetchone()
    return used, ends
