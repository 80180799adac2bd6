"""One HTTP POST to a receiver."""

from django.conf import settings

from gdplanner.outside import client
from gdplanner.outside.addresses import PrivateAddress
from gdplanner.outside.errors import OutsideError

Unreachable = OutsideError


def deliver(url: str, body: bytes, headers: dict[str, str]) -> client.Answer:
    """The answer's body is never read."""
    allowed = settings.WEBHOOKS_TO_PRIVATE_ADDRESSES
    try:
        return client.request(
            "POST", url, body=body, headers=headers, most_bytes=0, allow_private=allowed
        )
    except PrivateAddress as error:
        raise PrivateAddress(f"{error} Set GDPLANNER_PRIVATE_WEBHOOKS to allow it.") from error


def post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """Returns the status alone."""
    return deliver(url, body, headers).status
