"""Where calls go, and with what credentials. No message here quotes a setting: one may be a key."""

import ipaddress
import json
from pathlib import Path
from urllib.parse import urlsplit

from google.auth.credentials import AnonymousCredentials, Credentials
from google.oauth2 import service_account

from delivery.adservers.ad_manager import ENDPOINT, KEY_FILE
from delivery.adservers.seam import KeyRefused
from gdplanner.outside.errors import PermanentError

_GOOGLE = "https://admanager.googleapis.com"
_SCOPE = "https://www.googleapis.com/auth/admanager"


def access(key_file: str, endpoint: str) -> tuple[str, Credentials]:
    """There are always credentials. Given none, the client would ask a cloud metadata address."""
    if endpoint:
        return _loopback(endpoint), AnonymousCredentials()
    return _GOOGLE, _key(key_file)


def _loopback(endpoint: str) -> str:
    """Put together anew, so that the client can't read it in another way than this check did."""
    try:
        parts = urlsplit(endpoint)
        host = "127.0.0.1" if parts.hostname == "localhost" else parts.hostname or ""
        address = ipaddress.ip_address(host)
        if address.is_loopback and parts.scheme == "http" and "@" not in parts.netloc:
            return f"http://{host if address.version == 4 else f'[{address}]'}:{parts.port or 80}"
    except ValueError:
        pass
    raise PermanentError(f"{ENDPOINT} must be on this machine, such as http://127.0.0.1:9000.")


def _key(path: str) -> Credentials:
    if not path:
        raise KeyRefused(f"Set {KEY_FILE} to the path of a service account's JSON key.")
    try:
        content = Path(path).expanduser().read_bytes()
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or "No such folder"
        raise KeyRefused(f"The file that {KEY_FILE} names can't be read: {cause}.") from None
    try:
        key: Credentials = service_account.Credentials.from_service_account_info(
            json.loads(content), scopes=[_SCOPE]
        )
    except Exception:  # each parser has errors of its own, and they may quote the key
        raise KeyRefused(
            f"The file that {KEY_FILE} names is not a service account's JSON key."
        ) from None
    return key
