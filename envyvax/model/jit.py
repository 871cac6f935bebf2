"""Compile hot loops once, and keep them on disk."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_LAST_CHANGE = max(
    path.stat().st_mtime
    for folder in ("model", "strategies/divisions", "epidemic")
    for path in (_PACKAGE / folder).glob("*.py")
)


def kernel(function: Function) -> Function:
    """A compiled function that may make arrays."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """One that only fills the arrays it is given. It compiles and is called faster."""
    return _compile(function, _nrt=False)


def _compile(function: Function, **options: bool) -> Function:
    """Numba caches beside the source or, in a read-only install, in the user's cache folder."""
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    with contextlib.suppress(RuntimeError):  # neither place can be written
        compiled.enable_caching()
    # Numba watches only a kernel's own file, and would keep the old code of a kernel it calls.
    with contextlib.suppress(AttributeError):
        index = compiled._cache._cache_file
        index._source_stamp = (index._source_stamp, _LAST_CHANGE)
    return cast(Function, compiled)
