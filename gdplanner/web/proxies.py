"""Seeing through a reverse proxy, in the same way under every web server."""

import ipaddress
import re

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port, validate_host

from gdplanner.web.middleware import Respond


def as_the_client_sent_it(respond: Respond) -> Respond:
    """Gives a request the client's address, scheme and host in place of the proxy's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if proxies := _proxies_before(request):
            if address := _address(_forwarded(request, "FOR", proxies)):
                request.META["REMOTE_ADDR"] = address
            if _forwarded(request, "PROTO", proxies).lower() == "https":
                request.META["wsgi.url_scheme"] = "https"
            host = _forwarded(request, "HOST", proxies)
            if host and validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
                request.META["HTTP_HOST"] = host
        return respond(request)

    return middleware


def _proxies_before(request: HttpRequest) -> int:
    """Anyone can send the headers, so they count only where a proxy is known to stand."""
    if settings.PROXIES is not None:
        return settings.PROXIES
    is_local = request.META.get("REMOTE_ADDR", "") in ("127.0.0.1", "::1", "")  # "": a Unix socket
    return int(settings.HTTPS or (is_local and bool(settings.PUBLIC_HOSTS)))


def _forwarded(request: HttpRequest, header: str, proxies: int) -> str:
    """Each proxy adds to the end of the list. Whatever comes before that is the client's word."""
    entries: list[str] = request.META.get(f"HTTP_X_FORWARDED_{header}", "").split(",")
    return entries[-proxies:][0].strip()


def _address(text: str) -> str | None:
    with_port = re.fullmatch(r"\[(.*)\](?::[0-9]+)?|([0-9.]+):[0-9]+", text)
    bare = with_port[1] or with_port[2] or "" if with_port else text
    try:
        return str(ipaddress.ip_address(bare.partition("%")[0]))
    except ValueError:
        return None
