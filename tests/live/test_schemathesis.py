import subprocess
import sys
from pathlib import Path

import pytest

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"


@pytest.mark.production
def test_generated_requests_get_no_500_and_no_answer_outside_the_schema(installation, tmp_path):
    site = installation.stock().serve()
    for goal in (1000, 2000, 90_000):
        site.enter(goal, external_id=str(goal))
    site.request("POST", "contracts/1/accept/")
    site.request("POST", "products/", {"name": "Run of site", "price": "5", "floor": "4"})
    site.request("POST", "rate-cards/", {"name": "Standard", "start": "2020-01-01"})
    site.capacity()

    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{site.url}/api/v1/schema/"]
    command += ["--header", f"Authorization: Bearer {site.token}", "--seed", "1"]
    command += ["--checks", f"{CHECKS},response_schema_conformance", "--max-examples", "6"]
    command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all", "--no-color"]
    environment = site.environment | {"no_proxy": "127.0.0.1"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-6000:] + site.log.read_text()[-3000:]
    assert "passed" in done.stdout
