"""The wheel, installed as a stranger would have it, but without downloading anything."""

import subprocess
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path

from tests.live.installation import ROOT
from tests.release.test_requirements import pins

# Runs in every process of the installation, and notes each attempt to leave the machine.
_WATCH_THE_NETWORK = """
import sys

def note(event, arguments):
    if event == "socket.connect" and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in ("127.0.0.1", "localhost", "0.0.0.0", None):  # waitress parses its default
        print("NETWORK", host, file=sys.stderr, flush=True)
        raise OSError("There is no network")

sys.addaudithook(note)
"""


def build(folder):
    """From the source archive, so that a file which that leaves out is missed here too."""
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(command, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def install(wheel, folder):
    """Returns the `gdplanner` command. It sees the packages of requirements.txt and no others."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    for package in map(metadata.distribution, pins("requirements.txt")):
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(package.locate_file(top))
    (packages / "sitecustomize.py").write_text(_WATCH_THE_NETWORK)
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python"]
    subprocess.run([*pip, "install", "--no-index", wheel], check=True, capture_output=True)
    return folder / "bin" / "gdplanner"
