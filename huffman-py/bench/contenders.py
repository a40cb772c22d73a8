"""Each codec on one thread, alone and behind a Zarr store."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import blosc2
import numcodecs
import numpy as np
import pcodec
import zarr
from zarr.storage import MemoryStore

import huffman_codec
from arrays import Array

CHUNK_BYTES = 1 << 20


class Entry(NamedTuple):
    """A contender that is set up for one array. It reads back what it last wrote."""

    write: Callable[[], object]
    read: Callable[[], Any]
    size: Callable[[], int]


class Blosc2(numcodecs.abc.Codec):  # type: ignore[misc]
    """Zarr's own Blosc codec is Blosc 1. The shuffle and the level are blosc2's defaults."""

    codec_id = "bench.blosc2"

    def __init__(self, name: str) -> None:
        self.name = name

    def encode(self, buf: Array) -> Any:  # noqa: ANN401
        return blosc2.compress2(
            buf, codec=blosc2.Codec[self.name], typesize=buf.itemsize, nthreads=1
        )

    def decode(self, buf: bytes, out: None = None) -> object:
        return blosc2.decompress2(buf, nthreads=1)


numcodecs.register_codec(Blosc2)
# Without this, Zarr's threads would take turns in blosc2.
blosc2.set_releasegil(True)


def _alone(
    compress: Callable[[Array], Any], decompress: Callable[[Any], Any], array: Array
) -> Entry:
    frame = compress(array)
    return Entry(partial(compress, array), partial(decompress, frame), lambda: len(frame))


def _pcodec(array: Array) -> object:
    return pcodec.standalone.simple_compress(array.reshape(-1), pcodec.ChunkConfig())


def _store(zarr_format: Literal[2, 3], compressor: Any, array: Array) -> Entry:  # noqa: ANN401
    """In memory, so that no disk is measured. Chunks are equal runs of whole rows."""
    rows = math.ceil(len(array) / math.ceil(array.nbytes / CHUNK_BYTES))
    stored = zarr.create_array(
        MemoryStore(),
        shape=array.shape,
        dtype=array.dtype,
        chunks=(rows, *array.shape[1:]),
        compressors=compressor,
        zarr_format=zarr_format,
    )
    write = partial(stored.__setitem__, ..., array)
    write()
    return Entry(write, partial(np.asarray, stored), stored.nbytes_stored)


# The first of each is the one that the others are measured against.
ALONE: dict[str, Callable[[Array], Entry]] = {
    **{
        f"blosc2 {name.lower()}": partial(_alone, Blosc2(name).encode, Blosc2(name).decode)
        for name in ("ZSTD", "LZ4")
    },
    "pcodec": partial(_alone, _pcodec, pcodec.standalone.simple_decompress),
    **{
        f"huffman {level}": partial(
            _alone, partial(huffman_codec.compress, level=level), huffman_codec.decompress
        )
        for level in (1, 2, 3)
    },
}
STORES: dict[str, Callable[[Array], Entry]] = {
    "blosc2 zstd, format 2": partial(_store, 2, Blosc2("ZSTD")),
    "blosc2 lz4, format 2": partial(_store, 2, Blosc2("LZ4")),
    "pcodec, format 2": partial(_store, 2, {"id": "pcodec"}),
    "huffman 2, format 2": partial(_store, 2, {"id": "huffman"}),
    "huffman 2, format 3": partial(_store, 3, {"name": "huffman"}),
    "Zarr's default, format 3": partial(_store, 3, "auto"),
}
