"""The codec "huffman" for numcodecs, and so for Zarr stores of format 2."""

from __future__ import annotations

import itertools
import operator
from typing import TYPE_CHECKING

from numcodecs.abc import Codec

from ._buffer import export, is_numpy, readable, writable
from ._frame import compress, decompress
from ._native import Error, Options

if TYPE_CHECKING:
    from ._buffer import Data

__all__ = ["Huffman"]

# A frame records no order. Content in C order that is likely to be decoded into an array in Fortran
# order is marked by this empty frame before it, which any other reader passes over.
_C_ORDER = b"\x89HUF\x01\x11\x00\x00"


class Huffman(Codec):  # type: ignore[misc]
    """Makes each chunk one frame, with its type and shape as the hint."""

    codec_id = "huffman"

    def __init__(self, level: int = 2) -> None:
        Options(level)  # A bad level is refused now, before it is written into a store.
        self.level = operator.index(level)

    def encode(self, buf: Data) -> bytes:
        data = _in_memory_order(buf)
        frame = compress(data, self.level)
        return _C_ORDER + frame if _resembles_fortran_order(data) else frame

    def decode(self, buf: Data, out: Data | None = None) -> Data:
        if out is None:
            return decompress(buf)
        if is_numpy(out) and _is_marked(buf):
            _check_length(decompress(buf, out), out.nbytes)
        else:
            with writable(_in_memory_order(out)) as room:
                _check_length(decompress(buf, room), len(room))
        return out


def _check_length(length: int, room: int) -> None:
    if length != room:
        raise Error(f"the content is {length} bytes, but out holds {room}")


def _is_marked(buf: Data) -> bool:
    with readable(buf) as frames:
        return frames[: len(_C_ORDER)] == _C_ORDER


def _in_memory_order(data: Data) -> Data:
    """In numcodecs, an array in Fortran order stands for its bytes as they lie."""
    return data.T if is_numpy(data) and data.flags.fnc else data


def _resembles_fortran_order(data: Data) -> bool:
    """Whether `np.empty_like(data)` is in Fortran order."""
    if is_numpy(data):
        shape, strides = data.shape, data.strides
    else:
        with export(data) as view:
            shape, strides = view.shape or (), view.strides or ()
    steps = [abs(stride) for length, stride in zip(shape, strides, strict=True) if length > 1]
    return 0 not in shape and len(steps) > 1 and all(a < b for a, b in itertools.pairwise(steps))
