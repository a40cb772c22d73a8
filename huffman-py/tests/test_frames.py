"""`compress` and `decompress`, on every kind of buffer."""

import array
import ctypes
import mmap
import pickle
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ml_dtypes
import numpy as np
import pytest

from huffman_codec import compress, decompress
from support import BLOCK, Command, field, skewed

CONTENT = skewed(3 * BLOCK + 8)


def mapped(data: bytes) -> mmap.mmap:
    memory = mmap.mmap(-1, len(data))
    memory.write(data)
    return memory


WRITABLE: dict[str, Callable[[bytes], Any]] = {
    "bytearray": bytearray,
    "array": lambda data: array.array("B", data),
    "ctypes": lambda data: (ctypes.c_uint8 * len(data)).from_buffer_copy(data),
    "mmap": mapped,
    "numpy": lambda data: np.frombuffer(data, np.uint8).copy(),
}
READABLE: dict[str, Callable[[bytes], Any]] = {
    **WRITABLE,
    "bytes": bytes,
    "part of bytes": lambda data: memoryview(b"<" + data + b">")[1:-1],
    "backwards": lambda data: memoryview(data[::-1])[::-1],
    "pickle": pickle.PickleBuffer,
}


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("kind", [bytes, bytearray])
def test_every_length_comes_back(level: int, kind: type[bytes]) -> None:
    for length in [*range(65), BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK]:
        content = CONTENT[:length]
        frame = kind(compress(kind(content), level))
        assert decompress(frame) == content
        out = bytearray(length)
        assert decompress(frame, out) == length
        assert out == content


@pytest.mark.parametrize("level", [1, 2, 3])
def test_frames_are_the_commands(command: Command, level: int) -> None:
    frame = command(CONTENT, f"-{level}")
    assert compress(CONTENT, level) == frame
    assert decompress(frame) == CONTENT
    assert len(frame) < 0.6 * len(CONTENT)


@pytest.mark.parametrize("kind", READABLE)
def test_any_buffer_is_read(kind: str) -> None:
    frame = compress(CONTENT)
    assert compress(READABLE[kind](CONTENT)) == frame
    assert decompress(READABLE[kind](frame)) == CONTENT


@pytest.mark.parametrize("kind", WRITABLE)
def test_any_buffer_is_filled_and_the_rest_left_alone(kind: str) -> None:
    out = WRITABLE[kind](b"?" * (len(CONTENT) + 3))
    assert decompress(compress(CONTENT), out=out) == len(CONTENT)
    assert bytes(out) == CONTENT + b"???"


@pytest.mark.parametrize("threads", [0, 2, 1000])
def test_threads_change_no_byte(threads: int) -> None:
    data = field((700, 900), "f4")
    assert compress(data, threads=threads) == compress(data)


@pytest.mark.parametrize(
    "dtype",
    [
        *["?", "i1", "u1", "<i2", ">u2", "<i4", ">i8", "f2", ">f4", "f8", "g", "c8", ">c16"],
        *["M8[s]", ">m8[ns]", "S3", "U4", [("Ox", "<f4"), ("when", "M8[s]"), ("tag", "u1")]],
        *[ml_dtypes.bfloat16, ml_dtypes.float8_e4m3fn],
    ],
    ids=str,
)
@pytest.mark.parametrize("shape", [(), (0,), (4, 0), (5000,), (60, 50, 3)], ids=str)
def test_arrays_come_back(dtype: str, shape: tuple[int, ...]) -> None:
    data = field(shape, "i8").astype(dtype)
    frame, out = compress(data), np.zeros_like(data)
    assert decompress(frame) == data.tobytes()
    assert decompress(frame, out) == data.nbytes
    assert out.tobytes() == data.tobytes()


@pytest.mark.parametrize(
    "view",
    [np.transpose, np.asfortranarray, np.flip, lambda a: a[::2, 5:-5], lambda a: a[:, 7]],
)
def test_strided_views_are_read_and_filled_in_c_order(view: Callable[[Any], Any]) -> None:
    data = view(field((300, 200), "f4"))
    frame = compress(data)
    assert frame == compress(np.ascontiguousarray(data)) == compress(memoryview(data))
    out = view(np.zeros((300, 200), "f4"))
    assert decompress(frame, out) == data.nbytes
    assert np.array_equal(out, data)


def test_subclasses_of_array_are_taken(tmp_path: Path) -> None:
    data = field((300, 200), "i2")
    out = np.memmap(tmp_path / "out", "i2", "w+", shape=data.shape)
    decompress(compress(data), out)
    assert compress(out) == compress(data.view(np.matrix)) == compress(data)


def test_joined_frames_give_joined_contents() -> None:
    joined = compress(b"one, ") + compress(b"") + compress(CONTENT, 1)
    assert decompress(joined) == decompress(bytearray(joined)) == b"one, " + CONTENT


def test_python_makes_no_copy_of_what_is_contiguous() -> None:
    data = np.zeros((1024, 1024), "f4")
    frame = np.frombuffer(compress(skewed(data.nbytes)), np.uint8)
    tracemalloc.start()
    try:
        compress(data)
        compress(data.data)
        decompress(frame, data)
        assert tracemalloc.get_traced_memory()[1] < BLOCK
    finally:
        tracemalloc.stop()


def test_the_corpus_comes_back(corpus: Path, command: Command) -> None:
    paths = sorted([*corpus.glob("arrays/*"), *corpus.glob("edge/*")])
    assert paths
    for path in paths:
        content = path.read_bytes()
        assert command(compress(content), "-d") == content, path
