"""Any buffer as a flat view of bytes.

Use each view in a `with`. A traceback would otherwise keep it alive, and its owner could not be
resized or closed by the code that handles the exception.
"""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard, cast

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Buffer

    class _Array(Protocol):
        """Before Python 3.12, NumPy's types do not say that its arrays are buffers."""

        @property
        def __array_interface__(self) -> object: ...

    Data: TypeAlias = Buffer | _Array

_FIELD_NAME = re.compile(":[^:]*:")
_REFERENCES = "the buffer holds references to objects, not their values"


def is_numpy(data: object) -> TypeGuard[NDArray[Any]]:
    """Whether `data` is a NumPy array. If nobody has imported NumPy, it cannot be."""
    numpy = sys.modules.get("numpy")
    return isinstance(data, getattr(numpy, "ndarray", ()))


def export(data: Data) -> memoryview:
    """The view that `data` gives of itself, unless that is of pointers to objects."""
    try:
        view = memoryview(cast("Buffer", data))
    except TypeError:
        raise TypeError(f"a buffer or an array is needed, not {type(data).__name__}") from None
    if "O" in view.format and "O" in _FIELD_NAME.sub("", view.format):
        view.release()
        raise TypeError(_REFERENCES)
    return view


def readable(data: Data) -> memoryview:
    """The bytes of `data` in C order. They are copied only if they do not lie that way."""
    if type(data) is bytes:
        return memoryview(data)
    if is_numpy(data):
        return _array_bytes(data if data.flags.c_contiguous else data.copy("C"))
    with export(data) as view:
        if view.c_contiguous and view.nbytes > 0:
            return view.cast("B")
        return memoryview(view.tobytes())


def writable(out: Data) -> memoryview:
    """The bytes of `out`, where they lie."""
    if type(out) is memoryview and out.format == "B" and out.strides == (1,):
        return out[:]
    if is_numpy(out) and out.flags.c_contiguous:
        return _array_bytes(out)
    with export(out) as view:
        if not view.c_contiguous:
            raise ValueError("out is not contiguous")
        return view.cast("B") if view.nbytes > 0 else memoryview(bytearray())


def _array_bytes(array: NDArray[Any]) -> memoryview:
    """NumPy exports no buffer of dates or of added types such as bfloat16, but does of bytes."""
    if array.dtype.hasobject:
        raise TypeError(_REFERENCES)
    if array.nbytes == 0:
        return memoryview(bytearray())
    plain: NDArray[Any] = sys.modules["numpy"].asarray(array)
    return plain.reshape(-1).view("u1").data
