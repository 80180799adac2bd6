import io

import pytest
from django.core.management import call_command


@pytest.fixture
def run(tmp_path):
    """Runs a command on a file, and gives all that it printed."""

    def command(content, *flags, name="deals.csv", command="import_contracts"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        said = io.StringIO()
        call_command(command, tmp_path / name, *flags, stdout=said, stderr=said)
        return said.getvalue()

    return command
