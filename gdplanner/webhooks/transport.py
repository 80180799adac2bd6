"""One HTTP POST, to a public address only, following no redirect."""

import http.client
import ipaddress
import socket
import ssl
import threading
from contextlib import closing, suppress
from urllib.parse import quote, urlsplit

from django.conf import settings

SECONDS = 10
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


class Unreachable(Exception):
    pass


def post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """Returns the status. The answer's body is never read."""
    try:
        parts = urlsplit(url)
        secure, host = parts.scheme == "https", (parts.hostname or "").encode("idna").decode()
        port = parts.port or (443 if secure else 80)
        target = quote(parts.path or "/", "/%:@!$&'()*+,;=~")
        target += "?" * bool(parts.query) + quote(parts.query, "/?%:@!$&'()*+,;=~")
        kind = http.client.HTTPSConnection if secure else http.client.HTTPConnection
        with closing(kind(host, port)) as link:
            link.sock = _connect(host, port)
            if secure:
                link.sock = ssl.create_default_context().wrap_socket(
                    link.sock, server_hostname=host
                )
            # A timeout counts from each byte, so a receiver that drips could hold a worker.
            watchdog = threading.Timer(SECONDS, _hang_up, [link.sock])
            watchdog.start()
            try:
                link.request("POST", target, body, headers)
                with link.getresponse() as response:
                    return response.status
            finally:
                watchdog.cancel()
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise Unreachable(f"{type(error).__name__}: {error}") from error


def _connect(host: str, port: int) -> socket.socket:
    """The address that was checked is the one connected to: the name is not looked up twice."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    addresses = [str(entry[4][0]) for entry in found]
    if not settings.WEBHOOKS_TO_PRIVATE_ADDRESSES and not all(map(is_public, addresses)):
        raise Unreachable(
            f"{host} has a private or local address. Set GDPLANNER_PRIVATE_WEBHOOKS to allow it."
        )
    for address in addresses[:-1][:2]:
        with suppress(OSError):
            return socket.create_connection((address, port), SECONDS / 2)
    return socket.create_connection((addresses[-1], port), SECONDS)


def is_public(text: str) -> bool:
    address = ipaddress.ip_address(text.partition("%")[0])
    if isinstance(address, ipaddress.IPv6Address):  # these forms carry an IPv4 address inside
        if address.is_site_local:
            return False
        translated = ipaddress.IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    return address.is_global and not address.is_multicast and not address.is_reserved


def _hang_up(link: socket.socket) -> None:
    with suppress(OSError):
        link.shutdown(socket.SHUT_RDWR)
