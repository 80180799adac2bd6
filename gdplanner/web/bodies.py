"""Request bodies that come in chunks. Django takes one with no Content-Length to be empty."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gdplanner import limits
from gdplanner.api.problems import plain_problem
from gdplanner.web.middleware import LONGEST_BODY

_BLOCK_BYTES = 2**16


def measuring_bodies(application: WSGIApplication) -> WSGIApplication:
    """Reads such a body first, and hands it on with its length."""

    def measured(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("CONTENT_LENGTH"):
            return application(environ, start_response)
        if not environ.get("wsgi.input_terminated"):  # the server can't tell where a body ends
            if "HTTP_TRANSFER_ENCODING" not in environ:
                return application(environ, start_response)
            return _refuse(start_response, 411, "length_required", "Send a Content-Length.")
        with SpooledTemporaryFile(limits.JSON_BYTES) as body:
            # Past the limit it is cut short, and refused for its length before anything reads it.
            while body.tell() <= LONGEST_BODY:
                try:
                    block = environ["wsgi.input"].read(_BLOCK_BYTES)
                except Exception:  # each server has errors of its own
                    detail = "The body's chunks are malformed or incomplete."
                    return _refuse(start_response, 400, "parse_error", detail)
                if not block:
                    break
                body.write(block)
            environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return application(environ, start_response)

    return measured


def _refuse(start_response: StartResponse, status: int, code: str, detail: str) -> list[bytes]:
    response = plain_problem(status, code, detail)
    start_response(f"{status} {response.reason_phrase}", list(response.items()))
    return [response.content]
