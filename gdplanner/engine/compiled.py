"""How the engine's loops are compiled by Numba."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> str:
    # Numba notices a change to a function's own file, but not to the files that it calls into.
    # A folder for each state of the engine keeps an upgrade from running stale machine code.
    # Where it can't be written, Numba falls back to the user's cache folder.
    engine = Path(__file__).parent
    sources = (path.read_bytes() for path in sorted(engine.rglob("*.py")))
    digest = hashlib.sha256(b"".join(s for s in sources if b"engine.compiled import" in s))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or engine / "__pycache__")
    return str(root / f"kernels-{digest.hexdigest()[:16]}")


_CACHE_FOLDER = _cache_folder()
_njit: Any = numba.njit


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and keep the result on disk.

    That lets reference counting be left out, which would otherwise touch every array of a
    named tuple on every call.
    """
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, _CACHE_FOLDER
    try:
        compiler = _njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)
        compiled = compiler(function)
    finally:
        config.CACHE_DIR = usual
    _load_without_compiler(compiled)
    return cast(Function, compiled)


def _load_without_compiler(compiled: Any) -> None:
    """Before it reads its cache, Numba imports all that it could compile, SciPy included.

    That is a quarter of a short command's time, and a kernel needs none of it to run. The way
    round is private to Numba, so if it goes, loading is only slower.
    """
    cache: Any = getattr(compiled, "_cache", None)
    if hasattr(cache, "_load_overload"):
        cache.load_overload = cache._load_overload


def inlined(function: Function) -> Function:
    """A part of a `kernel`. Python can't call it, which spares most of its compile time."""
    compiler = _njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
    return cast(Function, compiler(function))
