"""Compile hot loops with Numba once, and keep them on disk.

A *kernel* is a compiled function that Python calls, and a *subroutine* is one that only kernels
call. The *cache* is the folder of compiled kernels: beside the source or, in a read-only install,
in the user's cache folder. No fault of the cache may fail a run, which can always compile afresh.
"""

import contextlib
import functools
import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from envyvax.basics.notes import remark

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
STAMP = "kernels.stamp"  # holds the digest of the sources from which the cache was compiled


def kernel(function: Function, nogil: bool = False) -> Function:
    """`function`, compiled at its first call or loaded from the cache."""
    try:
        compiled = numba.njit(cache=True, nogil=nogil, **OPTIONS)(function)
    except RuntimeError:  # there is no place to write
        return cast(Function, numba.njit(nogil=nogil, **OPTIONS)(function))
    if not numba.config.DISABLE_JIT:
        _drop_unusable(Path(compiled.stats.cache_path))
        _go_on_if_saving_fails(compiled._cache)
    return cast(Function, compiled)


def kernel_for_threads(function: Function) -> Function:
    """A kernel that runs long enough to be worth letting other threads run meanwhile."""
    return kernel(function, nogil=True)


def subroutine(function: Function) -> Function:
    """A function that only kernels call. It needs no way in from Python, so it compiles faster."""
    return cast(Function, register_jitable(**OPTIONS)(function))


def _go_on_if_saving_fails(cache: Any) -> None:
    """Numba raises when a compiled kernel cannot be saved, and has no public way to prevent it."""
    save = cache.save_overload

    def save_if_possible(*arguments: Any) -> None:
        try:
            save(*arguments)
        except OSError as error:
            remark(
                "NUMBA_CACHE_DIR",
                f"Compiled code cannot be kept in {Path(cache.cache_path).parent} "
                f"({error.strerror}), so each run compiles it again. Make room there, or set "
                "NUMBA_CACHE_DIR to another folder.",
            )

    cache.save_overload = save_if_possible


@functools.cache
def _drop_unusable(cache: Path) -> None:
    """Delete the cache's damaged files, and all of them if any file with a kernel has changed.

    Numba fails on a damaged file, and keeps the old code of a subroutine from another file.
    """
    with contextlib.suppress(OSError):  # another process is at the same job, or the disk is full
        stamp = cache / STAMP
        is_outdated = not stamp.exists() or stamp.read_bytes() != _digest_of_kernels()
        for path in cache.glob("*.nb[ic]"):
            if is_outdated or not path.read_bytes().endswith(pickle.STOP):
                path.unlink()
        if is_outdated:
            stamp.write_bytes(_digest_of_kernels())


@functools.cache
def _digest_of_kernels() -> bytes:
    """A hash of this file, and of every file of the package that has a kernel."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if b"def kernel" in source or b"@kernel" in source:
            digest.update(source)
    return digest.digest()
