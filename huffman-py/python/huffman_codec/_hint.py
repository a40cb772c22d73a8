"""What an array's type, byte order and shape tell the encoder."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ._buffer import export, is_numpy

if TYPE_CHECKING:
    from ._buffer import Data

Element: TypeAlias = Literal[
    "u8", "i8", "i16", "u16", "i24", "u24", "i32", "u32", "i64", "u64",
    "rgb", "bf16", "f16", "f32", "f64",
]  # fmt: skip
ByteOrder: TypeAlias = Literal["little", "big"]
Release: TypeAlias = Literal["1.0", "1.0.0", "1.1", "1.1.0", "1.2", "1.2.0"]

# Where the hint has to choose, a last axis of more bytes than this is a row, and not the channels.
_MAX_PIXEL = 32

_INTEGERS: dict[int, Element] = {1: "u8", 2: "i16", 4: "i32", 8: "i64"}
_FLOATS: dict[int, Element] = {2: "f16", 4: "f32", 8: "f64"}
_BRAIN_FLOATS: dict[int, Element] = {2: "bf16"}

# By the type's code, as the struct module and NumPy spell it: the element of each size, and how
# many elements make an item. Dates and durations are integers, and complex numbers are pairs.
_TYPES: dict[str, tuple[dict[int, Element], int]] = {
    **dict.fromkeys("?bBhHiIlLqQnNmM", (_INTEGERS, 1)),
    **dict.fromkeys("efd", (_FLOATS, 1)),
    **dict.fromkeys(["F", "D", "Zf", "Zd"], (_FLOATS, 2)),
    "bfloat16": (_BRAIN_FLOATS, 1),
}
_BYTE_ORDERS: dict[str, ByteOrder] = {"<": "little", ">": "big", "!": "big"}


class Hint(NamedTuple):
    """What is `None` is left to be found."""

    element: Element | None = None
    byte_order: ByteOrder | None = None
    channels: int | None = None
    row_length: int | None = None


def hint_of(data: Data) -> Hint:
    """The hint for `data` in C order."""
    if is_numpy(data):
        dtype = data.dtype
        # An added type's one-letter code may be anything.
        code = dtype.char if dtype.type.__module__ == "numpy" else dtype.type.__name__
        return _hint(code, dtype.byteorder, dtype.itemsize, data.shape)
    with export(data) as view:
        return _hint(view.format.lstrip("@=<>!"), view.format[:1], view.itemsize, view.shape or ())


def _hint(code: str, order: str, item_size: int, shape: tuple[int, ...]) -> Hint:
    elements, parts = _TYPES.get(code, ({}, 1))
    element = elements.get(item_size // parts)
    axes = [length for length in shape if length != 1]
    # A flat run of bytes may hold anything.
    if element is None or (item_size == 1 and len(axes) < 2):
        return Hint()
    byte_order = _BYTE_ORDERS.get(order, sys.byteorder)
    if len(axes) < 2:
        return Hint(element, byte_order, parts if parts > 1 else None)
    if len(axes) == 2 and parts == 1:
        # The encoder finds out whether this is a table's columns or a picture's row.
        return Hint(element, byte_order, axes[-1])
    channels = parts * axes.pop() if axes[-1] * item_size <= _MAX_PIXEL else parts
    # The outermost axis is no row, though it may be several laid end to end.
    return Hint(element, byte_order, channels, axes[-1] if len(axes) > 1 else None)
