"""Finds the tensor of a base model that each tensor of a fine-tune came from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .._frame import compress
from .._hint import Element, Hint
from .._native import subtract
from ._base import Base
from ._dtypes import Dtype
from ._frameworks import Given
from ._header import Shape, Tensor

# A name may have a prefix of up to this many dotted parts that its match has not.
_MAX_PREFIX_PARTS = 8
# How many tensors are tried, where several match equally well.
_MAX_CANDIDATES = 4
# A tensor is judged by this many evenly spaced stretches of this many bytes.
_STRETCHES = 4
_STRETCH = 32 << 10

_UNSIGNED: dict[int, Element] = {1: "u8", 2: "u16", 4: "u32", 8: "u64"}


def match(tensors: Sequence[Given], base: Base) -> dict[str, str]:
    """For each tensor that is smaller as a difference, the name of the base's that it is from."""
    by_ending: dict[tuple[str, Dtype, Shape], list[Tensor]] = defaultdict(list)
    for tensor in sorted(base.tensors.values(), key=lambda tensor: len(tensor.name)):
        for ending in _endings(tensor.name):
            by_ending[ending, tensor.dtype, tensor.shape].append(tensor)
    sources = {}
    for given in tensors:
        keys = ((ending, given.dtype, given.shape) for ending in _endings(given.name))
        # Those that share the longest ending with it.
        candidates = next(filter(None, map(by_ending.get, keys)), None)
        if candidates and (source := _best(given, candidates[:_MAX_CANDIDATES], base)):
            sources[given.name] = source.name
    return sources


def difference_hint(dtype: Dtype) -> Hint:
    return Hint(_UNSIGNED[dtype.number_size], "little", 1)


def _endings(name: str) -> Iterator[str]:
    """`a.b.c`, `b.c` and `c`."""
    parts = name.split(".", _MAX_PREFIX_PARTS)
    return (".".join(parts[start:]) for start in range(len(parts)))


def _best(given: Given, candidates: list[Tensor], base: Base) -> Tensor | None:
    """The candidate that leaves the least of a sample, unless the sample is smaller as it is.

    That happens to a layer that was trained afresh, and to tensors whose names agree by chance.
    """
    stored, dtype = given.stored(), given.dtype
    starts = range(0, stored.size, _STRETCH)
    offsets = starts[:: -(-len(starts) // _STRETCHES) or 1]
    sample = b"".join(stored[offset : offset + _STRETCH].data for offset in offsets)

    def size_against(candidate: Tensor) -> int:
        other = b"".join(base.read(candidate, offset, _STRETCH) for offset in offsets)
        differences = subtract(sample, other, dtype.number_size, dtype.exponent_bits)
        return len(compress(differences, **difference_hint(dtype)._asdict()))

    sizes = [size_against(candidate) for candidate in candidates]
    whole = len(compress(sample, **given.hint()._asdict()))
    return candidates[sizes.index(min(sizes))] if min(sizes) <= whole else None
