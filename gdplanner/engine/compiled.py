"""How the engine's loops are compiled by Numba."""

import hashlib
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from gdplanner import __version__
from gdplanner.engine.plain_indexes import Compiler

log = logging.getLogger(__name__)

Function = TypeVar("Function", bound=Callable[..., Any])
_config: Any = numba.config


def _cache_folders() -> list[str]:
    """The places for machine code, the best first."""
    # Numba notices a change to a function's own file, but not to the files that it calls into.
    # A folder for each state of the engine keeps an upgrade from running stale machine code.
    engine = Path(__file__).parent
    sources = (path.read_bytes() for path in sorted(engine.rglob("*.py")))
    marks = b"engine.compiled import", b"from numba"
    kernels = b"".join(source for source in sources if any(mark in source for mark in marks))
    name = f"kernels-{__version__}-{hashlib.sha256(kernels).hexdigest()[:16]}"
    name += "-checked" * bool(_config.BOUNDSCHECK)
    roots = [os.environ.get("NUMBA_CACHE_DIR"), engine / "__pycache__"]
    with suppress(RuntimeError):  # a user with no home
        roots += [path for path in [user_cache_path("gdplanner")] if path.is_absolute()]
    return [str(Path(root, name)) for root in roots if root]


_CACHE_FOLDERS = _cache_folders()
_njit: Any = partial(numba.njit, pipeline_class=Compiler)


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and keep the result on disk.

    That lets reference counting be left out, which would otherwise touch every array of a
    named tuple on every call.
    """
    compiled = _njit(nogil=True, _nrt=False, no_cfunc_wrapper=True)(function)
    if any(_cache_in(folder, compiled) for folder in _CACHE_FOLDERS):
        _load_without_compiler(compiled)
        _survive_a_full_disk(compiled)
    else:
        _warn_of_no_cache()
    return cast(Function, compiled)


def _cache_in(folder: str, compiled: Any) -> bool:
    """False if it can't be written. Numba's own next choices would outlive an upgrade."""
    usual = _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES
    _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = folder, "UserProvidedCacheLocator"
    try:
        if not _config.DISABLE_JIT:
            compiled.enable_caching()
    except RuntimeError:
        return False
    finally:
        _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = usual
    return True


def _survive_a_full_disk(compiled: Any) -> None:
    store: Any = getattr(compiled, "_cache", None)
    if save := getattr(store, "save_overload", None):

        def try_to_save(*arguments: Any) -> None:
            try:
                save(*arguments)
            except OSError:
                _warn_of_no_cache()

        store.save_overload = try_to_save


@cache
def _warn_of_no_cache() -> None:
    log.warning(
        "The compiled solver can't be saved, so each start compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written."
    )


def _load_without_compiler(compiled: Any) -> None:
    """Before it reads its cache, Numba imports all that it could compile, SciPy included.

    That is a quarter of a short command's time, and a kernel needs none of it to run. The way
    round is private to Numba, so if it goes, loading is only slower.
    """
    store: Any = getattr(compiled, "_cache", None)
    if hasattr(store, "_load_overload"):
        store.load_overload = store._load_overload


def inlined(function: Function) -> Function:
    """A part of a `kernel`. Python can't call it, which spares most of its compile time."""
    compiler = _njit(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)
    return cast(Function, compiler(function))
