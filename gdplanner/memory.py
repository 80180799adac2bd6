"""Settings for a process that stays: a web server or a worker. They change only its speed."""

import ctypes
import gc
import platform

_MEGABYTE = 2**20
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # glibc's numbers for them


def settle_in() -> None:
    """Call it once the code is imported, and before there are threads."""
    gc.collect()
    gc.freeze()  # or each full collection walks through all of Django, SciPy and Numba
    if platform.libc_ver()[0] == "glibc":
        # A quote works on some 50 MB of copies. Handed back to the system each time, they cost the
        # next quote thousands of page faults. One arena keeps them once for all threads.
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_ARENA_MAX, 1)
        mallopt(_MMAP_THRESHOLD, 32 * _MEGABYTE)
        mallopt(_TRIM_THRESHOLD, 128 * _MEGABYTE)
