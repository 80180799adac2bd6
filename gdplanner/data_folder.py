"""The folder that holds the embedded database, the embedded broker and the secret key."""

import os
import secrets
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path

ROOT = Path(__file__).resolve().parent.parent


def data_folder(*, demo: bool) -> Path:
    if stated := os.environ.get("GDPLANNER_DATA_DIR"):
        folder = Path(stated).expanduser().resolve()
    elif (ROOT / "manage.py").exists():
        folder = ROOT / ".data"
    else:
        folder = user_data_path("gdplanner")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if demo:
        folder /= "demo"
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """Generated on first use. The lock makes processes that start together agree on it."""
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.read_text().strip():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(48))
        return path.read_text().strip()
