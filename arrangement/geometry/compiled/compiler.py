"""The decorators that compile the loops, and a few operations that numba does not offer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numba import config, njit, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

if config.DISABLE_JIT:
    raise ImportError("NUMBA_DISABLE_JIT is set")

Function = TypeVar("Function", bound=Callable[..., Any])

INT_ZERO: Any = np.int64(0)
"""Pass this in place of a literal 0, for which numba would compile the callee a second time."""


def _compiled(function: Function, **hints: bool) -> Function:
    """Wrap `function` in numba's JIT. The `hints` only save time, so unknown ones are dropped."""
    kernel = njit(nogil=True, error_model="numpy")(function)
    hints |= {"_nrt": False, "no_cfunc_wrapper": True}  # no loop allocates, so count no references
    known = dir(kernel.targetdescr.options)
    kernel.targetoptions.update({name: hints[name] for name in hints if name in known})
    return kernel


def entry(function: Function) -> Function:
    """Mark a kernel that Python calls. Its module lists it in `KERNELS`, for `load_loops`."""
    return _compiled(function)


def inline(function: Function) -> Function:
    """Mark a kernel that is copied into each kernel that calls it."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def subroutine(function: Function) -> Function:
    """Mark a kernel that other kernels call, and whose copies would take long to compile."""
    return _compiled(function, no_cpython_wrapper=True)


def _fma(context: Any, a: Any, b: Any, c: Any) -> Any:
    """Return a * b + c, rounded once."""
    return types.float64(a, b, c), lambda _, builder, __, args: builder.fma(*args)


def _bit_count(context: Any, mask: Any) -> Any:
    return types.int64(mask), lambda _, builder, __, args: builder.ctpop(args[0])


def _by_reference(context: Any, record: Any) -> Any:
    """Return a pointer to a named tuple, with the same attributes, for use in this call only.

    numba passes a tuple field by field, which for a workspace is over a hundred arguments.
    """

    def on_stack(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return cgutils.alloca_once_value(builder, args[0])

    return _Reference(record)(record), on_stack


fma, bit_count, by_reference = map(intrinsic, (_fma, _bit_count, _by_reference))


@inline
def lowest_bit(mask: int) -> int:
    """Return the index of the lowest bit that is set in `mask`."""
    return bit_count((mask & -mask) - 1)


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, record: Any):
        self.record = record
        super().__init__(f"Reference({record})")


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference):
        pointer = manager.lookup(reference.record).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.record[reference.record.fields.index(name)]


def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    index = reference.record.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    if context.enable_nrt:
        context.nrt.incref(builder, reference.record[index], field)
    return field


lower_getattr_generic(_Reference)(_load_field)
