"""Bad input and bad arguments."""

import ctypes
import pickle
from typing import Any

import numpy as np
import pytest

import huffman_codec as hc
from support import BLOCK, flipped, fresh_python, skewed

CONTENT = skewed(2 * BLOCK)
FRAME = hc.compress(CONTENT)

FAULTS = {
    "empty": (b"", hc.TruncatedError, "the input is empty"),
    "text": (b"plain text", hc.NotAFrameError, "not in huffman format"),
    "cut": (FRAME[:5000], hc.TruncatedError, "ends at byte 5000"),
    "no end": (FRAME[:-1], hc.TruncatedError, f"ends at byte {len(FRAME) - 1}"),
    "stray byte": (FRAME + b"x", hc.NotAFrameError, f"trailing data at byte {len(FRAME)}"),
    "version": (flipped(FRAME, 4), hc.NewerVersionError, "newer version"),
    "checksum": (flipped(FRAME, 13), hc.DamagedError, "damaged at byte 6: .* checksum"),
    "total": (flipped(FRAME, -2), hc.DamagedError, "total size"),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("kind", [bytes, bytearray])
@pytest.mark.parametrize("out", [None, bytearray(len(CONTENT))], ids=["returned", "out"])
def test_the_cause_is_named(fault: str, kind: type[bytes], out: bytearray | None) -> None:
    data, error, message = FAULTS[fault]
    with pytest.raises(error, match=message) as caught:
        hc.decompress(kind(data), out)
    assert isinstance(caught.value, hc.Error)
    # Dask and multiprocessing send exceptions this way.
    assert repr(pickle.loads(pickle.dumps(caught.value))) == repr(caught.value)


@pytest.mark.parametrize("kind", [bytes, bytearray])
def test_no_cut_or_flip_passes(kind: type[bytes]) -> None:
    frame = hc.compress(CONTENT[:2000])
    for offset in range(len(frame)):
        for bad in (frame[:offset], flipped(frame, offset)):
            with pytest.raises(hc.Error):
                hc.decompress(kind(bad))


def test_limits_are_exact_and_come_before_decoding() -> None:
    size = len(CONTENT)
    assert hc.decompress(FRAME, max_size=size) == CONTENT
    out = bytearray(size)
    for target in (None, out):
        with pytest.raises(hc.OutputTooSmallError, match=f"{size} bytes, but max_size is 9$"):
            hc.decompress(FRAME, target, 9)
    with pytest.raises(hc.OutputTooSmallError, match=f"out holds {size - 1}"):
        hc.decompress(FRAME, memoryview(out)[1:])
    with pytest.raises(hc.OutputTooSmallError):
        hc.decompress(FRAME, max_size=size - 1)
    assert not any(out)


def test_a_declared_size_takes_no_memory() -> None:
    source = """
import resource, huffman_codec as hc
frame = bytearray(hc.compress(bytes(1 << 20)))
frame[13] ^= 1
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
try:
    hc.decompress(bytes(frame) * 2000)
except (hc.DamagedError, MemoryError):
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / before)
"""
    assert float(fresh_python(source)) < 1.5


def test_a_buffer_can_grow_while_its_error_is_handled() -> None:
    received, out = bytearray(FRAME[:100]), bytearray(1)
    with pytest.raises(hc.TruncatedError) as first:
        hc.decompress(received, out)
    received += FRAME[100:]
    with pytest.raises(hc.OutputTooSmallError) as second:
        hc.decompress(received, out)
    out += bytes(len(CONTENT) - 1)
    assert first.tb
    assert second.tb
    assert hc.decompress(received, out) == len(CONTENT)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("level", level) for level in (0, 4, -1, 258)],
        *[(name, -1) for name in ("threads", "channels", "row_length")],
        *[("element", "f128"), ("byte_order", "<"), ("readable_by", "0.9")],
    ],
)
def test_a_bad_argument_is_named(name: str, value: object) -> None:
    arguments: dict[str, Any] = {name: value}
    with pytest.raises(ValueError, match=f"^{name} .*{value}"):
        hc.compress(b"abc", **arguments)


def test_a_shape_without_an_element_is_not_ignored() -> None:
    with pytest.raises(ValueError, match="give element too"):
        hc.compress(CONTENT, row_length=640)


def test_a_negative_limit_is_not_no_limit() -> None:
    with pytest.raises(ValueError, match="max_size cannot be -1"):
        hc.decompress(FRAME, max_size=-1)


NO_BYTES = {
    "text": "text",
    "number": 5,
    "list": [1, 2],
    "objects": np.array([1, "a", None]),
    "strided objects": np.array([1, "a", None])[::2],
    "object field": np.zeros(3, [("a", "i8"), ("b", "O")]),
    "view of objects": np.zeros(3, [("a", "i8"), ("b", "O")]).data,
    "strings": np.array(["a" * 99], np.dtypes.StringDType()),
    "ctypes objects": (ctypes.py_object * 2)(),
}


@pytest.mark.parametrize("kind", NO_BYTES)
def test_what_holds_no_bytes_is_refused(kind: str) -> None:
    data: Any = NO_BYTES[kind]
    with pytest.raises(TypeError, match=r"is needed|references"):
        hc.compress(data)
    with pytest.raises(TypeError, match=r"is needed|references"):
        hc.decompress(hc.compress(b"12345678"), data)


def test_an_out_that_cannot_be_filled_is_refused() -> None:
    frame = hc.compress(b"abc")
    fixed = np.frombuffer(bytes(8), np.uint8)
    for out in (bytes(8), memoryview(bytearray(8)).toreadonly(), fixed, fixed[::2]):
        with pytest.raises(TypeError, match="read-only"):
            hc.decompress(frame, out)
    with pytest.raises(ValueError, match="not contiguous"):
        hc.decompress(frame, memoryview(bytearray(8))[::2])


def test_out_may_touch_data_but_not_overlap_it() -> None:
    frame = hc.compress(b"abc")
    memory = memoryview(bytearray(frame + bytes(3)))
    with pytest.raises(ValueError, match="overlaps"):
        hc.decompress(memory[:-3], memory[-4:])
    assert hc.decompress(memory[:-3], memory[-3:]) == 3
    assert memory == frame + b"abc"
