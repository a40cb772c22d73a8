"""Indexes a tensor as NumPy does, and reads only the elements that the index selects."""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ._dtypes import Cells
from ._header import Tensor

# Reads a count of consecutive elements, from the one with the given index in C order.
Read: TypeAlias = Callable[[int, int], Cells]

# Scattered elements are read with all that lies between them if that is up to this many bytes. It
# is the default block size, so no whole block is decoded in vain.
_MAX_SPAN = 128 << 10


def select(tensor: Tensor, index: Any, read: Read) -> Any:  # noqa: ANN401
    """What NumPy gives for `index`, or raises."""
    items = index if isinstance(index, tuple) else (index,)
    if not all(map(_is_basic, items)):
        return read(0, math.prod(tensor.shape)).reshape(tensor.shape)[index]
    # An array that takes no memory, so that NumPy judges the index.
    np.broadcast_to(np.uint8(), tensor.shape)[index]

    # The index is split in two: ascending ranges to read, and what is left to do to the result.
    ranges = [range(length) for length in tensor.shape]
    rest, axis = [], 0
    for item in items:
        if item is Ellipsis:
            axis += len(ranges) - sum(i is not None and i is not Ellipsis for i in items)
        elif isinstance(item, slice):
            chosen = ranges[axis][item]
            item = slice(None, None, 1 if chosen.step > 0 else -1)
            ranges[axis], axis = chosen[item], axis + 1
        elif item is not None:
            place = ranges[axis][operator.index(item)]
            ranges[axis], axis, item = range(place, place + 1), axis + 1, 0
        rest.append(item)
    return _read_ranges(tensor, ranges, read)[tuple(rest)]


def _is_basic(item: object) -> bool:
    """Lists, arrays and booleans are not."""
    if isinstance(item, int | np.integer):
        return not isinstance(item, bool)
    return item is None or item is Ellipsis or isinstance(item, slice)


def _read_ranges(tensor: Tensor, ranges: list[range], read: Read) -> Cells:
    shape = tuple(map(len, ranges))
    if 0 in shape:
        return np.empty(shape, tensor.dtype.cell)
    # These count elements of the whole tensor.
    strides = [math.prod(tensor.shape[axis + 1 :]) for axis in range(len(shape))]
    first = sum(chosen.start * stride for chosen, stride in zip(ranges, strides, strict=True))
    steps = [
        r.step * stride if len(r) > 1 else 0 for r, stride in zip(ranges, strides, strict=True)
    ]
    if _span(shape, steps) == math.prod(shape):
        return read(first, math.prod(shape)).reshape(shape)
    cells = np.empty(shape, tensor.dtype.cell)
    _gather(cells, first, steps, read)
    return cells


def _gather(out: Cells, first: int, steps: list[int], read: Read) -> None:
    """Fills `out` with the elements from `first` that are `steps` apart along each axis."""
    span = _span(out.shape, steps)
    if span * out.itemsize <= _MAX_SPAN:
        strides = [step * out.itemsize for step in steps]
        out[...] = np.ndarray(out.shape, out.dtype, read(first, span), strides=strides)
    elif len(out) == 1:
        _gather(out[0], first, steps[1:], read)
    else:
        half = len(out) // 2
        _gather(out[:half], first, steps, read)
        _gather(out[half:], first + half * steps[0], steps, read)


def _span(shape: tuple[int, ...], steps: list[int]) -> int:
    """How many elements there are from the first selected to the last."""
    return 1 + sum((length - 1) * step for length, step in zip(shape, steps, strict=True))
