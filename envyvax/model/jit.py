"""Compile hot loops once, and keep them on disk."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

NEWEST_NUMBA_TRIED = (0, 68)

_PACKAGE = Path(__file__).parents[1]
_LAST_CHANGE = max(
    path.stat().st_mtime
    for folder in ("model", "strategies/divisions", "epidemic")
    for path in (_PACKAGE / folder).glob("*.py")
)


def kernel(function: Function) -> Function:
    """A compiled function that may make arrays."""
    return cast(Function, _compile(function))


def lean_kernel(function: Function) -> Function:
    """One that only fills the arrays it is given. It compiles, loads and is called faster."""
    compiled = _compile(function, _nrt=False)
    # Before loading a kernel Numba sets up its whole compiler, at 50 MB and a tenth of a run's
    # time. A lean kernel needs none of it, in the versions where that was tried.
    if numba.version_info.short <= NEWEST_NUMBA_TRIED:
        with contextlib.suppress(AttributeError):  # there is no cache
            compiled._cache.load_overload = compiled._cache._load_overload
    return cast(Function, compiled)


def _compile(function: Callable[..., Any], **options: bool) -> Any:
    """Numba caches beside the source or, in a read-only install, in the user's cache folder."""
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    with contextlib.suppress(RuntimeError, AttributeError):  # no place to write, or no JIT
        compiled.enable_caching()
    # Numba watches only a kernel's own file, and would keep the old code of a kernel it calls.
    with contextlib.suppress(AttributeError):
        index = compiled._cache._cache_file
        index._source_stamp = (index._source_stamp, _LAST_CHANGE)
    return compiled
