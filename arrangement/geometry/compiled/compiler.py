"""How these loops are compiled, and the two machine instructions that numba does not offer."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numba import njit, types
from numba.extending import intrinsic

from arrangement.geometry import error_bounds

Function = TypeVar("Function", bound=Callable[..., Any])

# The loops allocate nothing, so they need not count references, which is slow.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}

NOUGHT: Any = np.int64(0)
"""An argument of 0. For the literal, numba would compile the function a second time."""


def inner(function: Function) -> Function:
    """A function that only compiled code calls. It is inlined, as a workspace is dear to pass."""
    return njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def entry(function: Function) -> Function:
    """A function that Python calls. It is compiled once, and then loads from numba's cache."""
    # numba would not notice a change in any other file, so the cache is named after all of them.
    function.__qualname__ += f"_{_checksum(Path(function.__code__.co_filename).parent):x}"
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # there is no folder in which a cache can be written
        return njit(**_OPTIONS)(function)


@cache
def _checksum(folder: Path) -> int:
    sources = [*sorted(folder.glob("*.py")), Path(error_bounds.__file__)]
    return zlib.crc32(b"".join(path.read_bytes() for path in sources if path.is_file()))


def _fma(context: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c, rounded once."""
    return types.float64(a, b, c), lambda _, builder, __, args: builder.fma(*args)


def _bit_count(context: Any, mask: Any) -> Any:
    return types.int64(mask), lambda _, builder, __, args: builder.ctpop(args[0])


fma, bit_count = intrinsic(_fma), intrinsic(_bit_count)


@inner
def lowest_bit(mask: int) -> int:
    return bit_count((mask & -mask) - 1)
