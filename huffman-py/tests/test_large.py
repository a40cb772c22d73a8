"""Buffers that are long enough to be coded in place, or in shares."""

import sys

import numpy as np
import pytest

import huffman_codec as hc
from support import flipped, fresh_python, skewed

CONTENT = skewed(5_000_003)
# After the first frame, no block begins where a share does.
FRAMES = hc.compress(CONTENT[:777]) + hc.compress(CONTENT[777:]) + hc.compress(b"")


@pytest.mark.parametrize("threads", [0, 1, 2, 3, 1000])
@pytest.mark.parametrize("kind", [bytes, bytearray])
def test_the_content_does_not_depend_on_the_threads(kind: type[bytes], threads: int) -> None:
    assert hc.decompress(kind(FRAMES), threads=threads) == CONTENT
    out = bytearray(b"x" * (len(CONTENT) + 3))
    assert hc.decompress(kind(FRAMES), out, threads=threads) == len(CONTENT)
    assert out == CONTENT + b"xxx"
    assert hc.decompress(hc.compress(b""), threads=threads) == b""


@pytest.mark.parametrize(
    "data",
    [FRAMES[:-1], FRAMES + b"\0", flipped(FRAMES, -999), flipped(flipped(FRAMES, -999), 9999)],
    ids=["cut", "stray byte", "late damage", "damage twice"],
)
def test_the_error_does_not_depend_on_the_threads(data: bytes) -> None:
    with pytest.raises(hc.Error) as alone:
        hc.decompress(data)
    with pytest.raises(alone.type) as shared:
        hc.decompress(data, threads=4)
    assert str(shared.value) == str(alone.value)


def test_a_negative_number_of_threads_is_refused() -> None:
    with pytest.raises(ValueError, match="threads cannot be -1"):
        hc.decompress(FRAMES, threads=-1)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("values", [1, 16, 256])
def test_a_long_frame_is_an_ordinary_one(values: int, threads: int) -> None:
    data = np.random.default_rng(0).integers(0, values, 17 << 20, np.uint8)
    frame = hc.compress(data, 1, threads)
    assert type(frame) is bytes
    assert hc.decompress(frame) == data.tobytes()


PEAK = """
import os, re, huffman_codec
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
data = os.urandom(64 << 20)
before = peak()
frame = huffman_codec.compress(data, 1)
print((peak() - before) / len(frame))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
def test_a_long_frame_is_held_once() -> None:
    assert 0.9 < float(fresh_python(PEAK)) < 1.3
