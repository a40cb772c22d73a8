"""The header of a safetensors file: which tensors follow it, and where."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from .._native import Content
from . import _json
from ._dtypes import DTYPES, Dtype

METADATA = "__metadata__"
Shape: TypeAlias = tuple[int, ...]

# Lengths, offsets and counts of elements are below this.
_LIMIT = 1 << 64


class Tensor(NamedTuple):
    """`start` and `end` are positions in the file's content."""

    name: str
    dtype: Dtype
    shape: Shape
    start: int
    end: int

    @property
    def size(self) -> int:
        return self.end - self.start


class Header(NamedTuple):
    tensors: dict[str, Tensor]
    """In the order in which they lie, with no gaps."""
    metadata: dict[str, str] | None


def read_header(content: Content, position: int) -> Header:
    """The header at `position`, whose tensors must take exactly the rest of `content`."""
    entries, origin = _json.read_framed(content, position, "the header")
    metadata = entries.pop(METADATA, None)
    if metadata is not None and not is_text_mapping(metadata):
        raise ValueError(f"{METADATA} does not map strings to strings")
    tensors = [_tensor(name, entry, origin) for name, entry in entries.items()]
    tensors.sort(key=lambda tensor: (tensor.start, tensor.end))
    end, previous = origin, None
    for tensor in tensors:
        if tensor.end > content.size:
            excess = tensor.end - content.size
            raise ValueError(
                f"tensor {tensor.name!r} claims {excess} bytes more than the file holds"
            )
        if tensor.start < end:
            raise ValueError(f"tensor {tensor.name!r} overlaps {previous!r}")
        if tensor.start > end:
            raise ValueError(f"there is a gap before tensor {tensor.name!r}")
        end, previous = tensor.end, tensor.name
    if end < content.size:
        raise ValueError(f"the last {content.size - end} bytes belong to no tensor")
    return Header({tensor.name: tensor for tensor in tensors}, metadata)


def write_header(
    tensors: Iterable[tuple[str, Dtype, Shape]], metadata: Mapping[str, str] | None
) -> bytes:
    """The header for `tensors`, laid end to end in this order."""
    entries: dict[str, Any] = {}
    if metadata is not None:
        if not is_text_mapping(metadata):
            raise TypeError("metadata must map strings to strings")
        entries[METADATA] = dict(sorted(metadata.items()))
    end = 0
    for name, dtype, shape in tensors:
        start, end = end, end + _size(name, dtype, math.prod(shape))
        entries[name] = {"dtype": dtype.name, "shape": shape, "data_offsets": (start, end)}
    return _json.framed(entries, "the header")


def is_text_mapping(value: object) -> bool:
    return isinstance(value, Mapping) and all(
        isinstance(key, str) and isinstance(text, str) for key, text in value.items()
    )


def _tensor(name: str, entry: Any, origin: int) -> Tensor:  # noqa: ANN401
    try:
        type_name, shape, offsets = entry["dtype"], entry["shape"], entry["data_offsets"]
    except (KeyError, TypeError):
        raise ValueError(f"tensor {name!r} lacks a dtype, a shape or data_offsets") from None
    dtype = DTYPES.get(type_name) if isinstance(type_name, str) else None
    if dtype is None:
        raise ValueError(f"tensor {name!r} has the unknown dtype {type_name!r:.40}")
    if not _is_counts(shape):
        raise ValueError(f"the shape of tensor {name!r} is not a list of lengths")
    if not _is_counts(offsets) or len(offsets) != 2 or offsets[0] > offsets[1]:
        raise ValueError(f"the data_offsets of tensor {name!r} are not a start and an end")
    count = 1
    for length in shape:
        count *= length
        if count >= _LIMIT:
            raise ValueError(f"the shape of tensor {name!r} overflows")
    start, end = offsets
    if end - start != (size := _size(name, dtype, count)):
        raise ValueError(f"tensor {name!r} has {end - start} bytes, but its shape takes {size}")
    return Tensor(name, dtype, tuple(shape), origin + start, origin + end)


def _size(name: str, dtype: Dtype, count: int) -> int:
    """The bytes that `count` elements take."""
    size, spare_bits = divmod(count * dtype.bits, 8)
    if spare_bits:
        raise ValueError(f"tensor {name!r} does not fill whole bytes: it has {count} {dtype.name}")
    return size


def _is_counts(value: object) -> bool:
    # True and False are instances of int.
    return type(value) is list and all(type(n) is int and 0 <= n < _LIMIT for n in value)
