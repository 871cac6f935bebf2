"""Compile hot loops once, and keep them on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Numba caches beside the source or, in a read-only install, in the user's cache folder."""
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # neither place can be written
        return cast(Function, numba.njit(error_model="numpy")(function))
