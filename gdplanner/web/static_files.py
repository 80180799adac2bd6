"""Scripts and styles, compressed once by each process.

WhiteNoise sends compressed files only if they lie beside the plain ones, and an installed
package's folders may not be writable.
"""

import gzip
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

_TEXT = (".js", ".css")
_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))", re.IGNORECASE)


class CompressingWhiteNoise(WhiteNoiseMiddleware):  # type: ignore[misc]
    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        plain: HttpResponseBase = WhiteNoiseMiddleware.serve(static_file, request)
        if not request.path.endswith(_TEXT):
            return plain
        plain["Vary"] = "Accept-Encoding"
        is_whole = plain.status_code == 200 and request.method == "GET"
        if not is_whole or not _TAKES_GZIP.search(request.headers.get("Accept-Encoding", "")):
            return plain
        file = plain.file_to_stream  # type: ignore[attr-defined]
        file.close()
        body = _compressed(file.name, plain["ETag"])
        coded = {"Content-Encoding": "gzip", "Content-Length": len(body)}
        return HttpResponse(body, headers={**plain.headers, **coded})


@lru_cache(maxsize=64)
def _compressed(path: str, etag: str) -> bytes:
    return gzip.compress(Path(path).read_bytes(), compresslevel=6, mtime=0)
