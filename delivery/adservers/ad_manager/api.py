"""Calling Google's client: time limits, back-off, pages, and errors in plain words."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import requests
from google.ads import admanager_v1 as gam
from google.api_core.exceptions import GoogleAPICallError
from google.auth.exceptions import GoogleAuthError, TransportError
from google.protobuf.json_format import ParseError

from delivery.adservers.ad_manager import NETWORK
from delivery.adservers.ad_manager.access import access
from delivery.adservers.seam import KeyRefused
from gdplanner.outside.errors import OutsideError, PassingError, PermanentError, refusal

SECONDS = 120
PAGE_SIZE = 1000
# The waits before a call is repeated in place, so that one 429 doesn't cost a report's other
# pages. After them the job takes over, with its longer waits.
WAITS: tuple[float, ...] = (1, 2, 4)
_LONGEST_WAIT = 30

_REFUSED = (
    "Ad Manager refused the key. Check that the key has not been deleted, that API access is on, "
    "and that its service account is a user of this network."
)

Method = Callable[..., Any]


class Api:
    def __init__(self, network: str, key_file: str, endpoint: str) -> None:
        if not (network.isascii() and network.isdecimal()):
            raise PermanentError(f"Set {NETWORK} to the network code, which is all digits.")
        self.root, self._is_stand_in = f"networks/{network}", bool(endpoint)
        self._address, self._credentials = access(key_file, endpoint)
        self.networks = self._client(gam.NetworkServiceClient)
        self.ad_units = self._client(gam.AdUnitServiceClient)
        self.companies = self._client(gam.CompanyServiceClient)
        self.devices = self._client(gam.DeviceCategoryServiceClient)
        self.places = self._client(gam.GeoTargetServiceClient)
        self.lines = self._client(gam.LineItemServiceClient)
        self.orders = self._client(gam.OrderServiceClient)
        self.reports = self._client(gam.ReportServiceClient)
        self.users = self._client(gam.UserServiceClient)

    def _client(self, kind: Any) -> Any:
        options = {"api_endpoint": self._address}
        client = kind(credentials=self._credentials, client_options=options)
        session = client.transport._session  # the client has no option for either
        session.max_redirects = 0
        session.trust_env = not self._is_stand_in  # a proxy is another host
        return client

    def call(self, method: Method, request: Any, *, repeatable: bool = True) -> Any:
        """What isn't `repeatable` is repeated only after a 429, when nothing was done."""
        for wait in WAITS:
            try:
                return _once(method, request)
            except PassingError as error:
                asked = error.retry_after.total_seconds() if error.retry_after else 0
                if asked > _LONGEST_WAIT or not (repeatable or error.status == 429):
                    raise
                time.sleep(max(wait, asked))
        return _once(method, request)

    def pages(self, method: Method, request: dict[str, Any]) -> Iterator[Any]:
        """The client's own pager would neither wait after a 429 nor go on from where it was."""
        token, seen = "", set[str]()
        while token not in seen:
            seen.add(token)
            page = next(self.call(method, request | {"page_token": token}).pages)
            yield page
            if not (token := page.next_page_token):
                return
        raise PassingError("Ad Manager sent the same page twice.")

    def every(self, method: Method, field: str, where: str = "") -> Iterator[Any]:
        """All of a list. Callers check what they asked for in `where` again."""
        count = stated = 0
        request = {"parent": self.root, "page_size": PAGE_SIZE, "filter": where}
        for page in self.pages(method, request):
            items = getattr(page, field)
            count, stated = count + len(items), page.total_size or stated
            yield from items
        if count < stated:
            noun = field.replace("_", " ")
            raise PassingError(f"Ad Manager listed only {count:,} of its {stated:,} {noun}.")


def id_of(name: str) -> str:
    return name.rpartition("/")[2]


def _once(method: Method, request: Any) -> Any:
    with _in_plain_words():
        return method(request=request, timeout=SECONDS)


@contextmanager
def _in_plain_words() -> Iterator[None]:
    """The causes are cut off, so that no traceback can show what a request carried."""
    try:
        yield
    except GoogleAPICallError as error:
        raise _refusal(error) from None
    except requests.TooManyRedirects:
        raise PermanentError("Ad Manager answered with a redirect, which isn't followed.") from None
    except (requests.RequestException, TransportError) as error:
        raise PassingError(f"Ad Manager didn't answer ({type(error).__name__}).") from None
    except GoogleAuthError as error:
        if error.retryable:
            raise PassingError("Google couldn't check the key just now.") from None
        raise KeyRefused(_REFUSED) from None
    except (ParseError, UnicodeDecodeError):
        raise PassingError("Ad Manager's answer can't be read.") from None


def _refusal(error: GoogleAPICallError) -> OutsideError:
    answer = error.response
    status = answer.status_code
    if status == 401:
        return KeyRefused(_REFUSED, status=status)
    sort = refusal(status, answer.headers.get("Retry-After"))
    if isinstance(sort, PassingError):
        text = "is busy" if status == 429 else "has a fault"
        return PassingError(
            f"Ad Manager {text} (HTTP {status}).", status=status, retry_after=sort.retry_after
        )
    said = error.message.partition(": ")[2] or f"HTTP {status}"  # it starts with the address
    lead = "The service account's role doesn't allow it" if status == 403 else "Ad Manager refused"
    return PermanentError(f"{lead}: {said}", status=status)


def refused_network(error: PermanentError) -> PermanentError:
    """Whoever may not even see the network has the wrong key or the wrong code."""
    if error.status in (403, 404):
        return KeyRefused(f"{_REFUSED} Check the network code too.", status=error.status)
    return error
