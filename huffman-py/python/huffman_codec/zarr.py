"""The codec "huffman" for Zarr stores of format 3."""

from __future__ import annotations

import asyncio
import math
import operator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from zarr.abc.codec import BytesBytesCodec

from ._frame import compress, decompress
from ._native import Options

if TYPE_CHECKING:
    from zarr.core.array_spec import ArraySpec
    from zarr.core.buffer import Buffer
    from zarr.core.common import JSON

__all__ = ["HuffmanCodec"]


@dataclass(frozen=True)
class HuffmanCodec(BytesBytesCodec):
    """Makes each chunk one frame, with its type and shape as the hint."""

    is_fixed_size = False

    level: int = 2

    def __post_init__(self) -> None:
        Options(self.level)  # A bad level is refused now, before it is written into a store.
        object.__setattr__(self, "level", operator.index(self.level))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        name, settings = data.get("name"), dict(data.get("configuration", {}))
        if name == "numcodecs.huffman":
            # Zarr's migration from format 2 passes on the settings of numcodecs, under this name.
            settings.pop("id", None)
        elif name != "huffman":
            raise ValueError(f"the codec's name is {name!r}, not 'huffman'")
        return cls(**settings)

    def to_dict(self) -> dict[str, JSON]:
        return {"name": "huffman", "configuration": {"level": self.level}}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("a frame's size depends on its content")

    def _encode_sync(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        content = chunk_data.as_numpy_array()
        dtype = chunk_spec.dtype.to_native_dtype()
        # A codec is not told what came before it. Bytes of the chunk's size are most likely its
        # elements, and little-endian, which is how Zarr writes them unless told otherwise.
        if not dtype.hasobject and 0 < content.size == math.prod(chunk_spec.shape) * dtype.itemsize:
            content = content.view(dtype.newbyteorder("<")).reshape(chunk_spec.shape)
        return chunk_spec.prototype.buffer.from_bytes(compress(content, self.level))

    def _decode_sync(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return chunk_spec.prototype.buffer.from_bytes(decompress(chunk_data.as_numpy_array()))

    async def _encode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_data, chunk_spec)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._decode_sync, chunk_data, chunk_spec)
