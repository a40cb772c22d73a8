"""The codec "huffman" for numcodecs, and so for Zarr stores of format 2."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING

from numcodecs.abc import Codec

from ._buffer import is_numpy, writable
from ._frame import compress, decompress
from ._native import Error, Options

if TYPE_CHECKING:
    from ._buffer import Data

__all__ = ["Huffman"]


class Huffman(Codec):  # type: ignore[misc]
    """Makes each chunk one frame, with its type and shape as the hint."""

    codec_id = "huffman"

    def __init__(self, level: int = 2) -> None:
        Options(level)  # A bad level is refused now, before it is written into a store.
        self.level = operator.index(level)

    def encode(self, buf: Data) -> bytes:
        return compress(_in_memory_order(buf), self.level)

    def decode(self, buf: Data, out: Data | None = None) -> Data:
        if out is None:
            return decompress(buf)
        with writable(_in_memory_order(out)) as room:
            length = decompress(buf, room)
            if length != len(room):
                raise Error(f"the content is {length} bytes, but out holds {len(room)}")
        return out


def _in_memory_order(data: Data) -> Data:
    """In numcodecs, an array in Fortran order stands for its bytes as they lie."""
    return data.T if is_numpy(data) and data.flags.fnc else data
