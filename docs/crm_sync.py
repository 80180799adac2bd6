"""One opportunity's way from a CRM to a booked contract. It is safe to run twice.

Usage: GDPLANNER_TOKEN=... python crm_sync.py http://127.0.0.1:8000
"""

import json
import os
import sys
from datetime import UTC, datetime, timedelta
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def call(method: str, route: str, body: object = None, key: str | None = None) -> Any:
    headers = {
        "Authorization": f"Bearer {os.environ['GDPLANNER_TOKEN']}",
        "Content-Type": "application/json",
    }
    if key:
        headers["Idempotency-Key"] = key
    url, data = f"{sys.argv[1]}/api/v1/{route}", json.dumps(body or {}).encode()
    try:
        with urlopen(Request(url, data, headers, method=method)) as response:
            return json.load(response)
    except HTTPError as error:
        sys.exit(f"{error.code}: {json.load(error)['detail']}")


start = datetime.now(UTC).date() + timedelta(14)
terms = {"goal": 5000, "start": str(start), "end": str(start + timedelta(13)), "targeting": {}}

# While the customer is on the phone: does it fit? Nothing is stored.
print(call("POST", "quotes/", terms)["verdict"])

# The opportunity is saved. Its id makes this the same contract however often it is sent.
deal = terms | {"name": "Spring sale", "advertiser": "Acme", "cpm": "4.50"}
contract = call("PUT", "contracts/external/OPP-1042/", deal)

# The proposal goes out: hold the inventory. A key names one event in the CRM, such as this change
# of stage, so that a retry gets the first answer and a later event gets a new one.
held = call("POST", f"contracts/{contract['id']}/reserve/", key="stage-change-881")
print("Held until", held["expires_at"])

# Closed won. This needs a manager's token, and the fit is checked once more.
booked = call("POST", f"contracts/{contract['id']}/accept/", key="stage-change-907")
print(booked["status"].capitalize(), "for", booked["revenue"])
