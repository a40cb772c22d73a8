"""What arrays tell the encoder, and that it is told."""

import array
import ctypes
import sys
from typing import Any

import ml_dtypes
import numpy as np
import pytest

from huffman_codec import compress, decompress
from huffman_codec._hint import Hint, Release, hint_of
from support import Command, field

NATIVE = sys.byteorder
ARRAYS: list[tuple[Any, tuple[int, ...], Hint]] = [
    ("u1", (9000,), Hint()),
    ("u1", (1, 9000), Hint()),
    ("u1", (90, 200), Hint("u8", NATIVE, 200)),
    ("u1", (90, 200, 3), Hint("u8", NATIVE, 3, 200)),
    ("<i2", (9000,), Hint("i16", "little")),
    (">u2", (90, 200), Hint("i16", "big", 200)),
    ("<i2", (9000, 2), Hint("i16", "little", 2)),
    ("<i4", (1, 90, 200, 1), Hint("i32", "little", 200)),
    (">i8", (9000,), Hint("i64", "big")),
    ("<M8[s]", (9000,), Hint("i64", "little")),
    (ml_dtypes.bfloat16, (90, 200), Hint("bf16", NATIVE, 200)),
    ("<f2", (9000,), Hint("f16", "little")),
    ("<f4", (30, 40, 8), Hint("f32", "little", 8, 40)),
    ("<f4", (30, 40, 9), Hint("f32", "little", 1, 9)),
    (">f8", (4, 30, 200), Hint("f64", "big", 1, 200)),
    ("<c8", (9000,), Hint("f32", "little", 2)),
    ("<c8", (30, 40, 3), Hint("f32", "little", 6, 40)),
    (">c16", (90, 200), Hint("f64", "big", 2, 200)),
    ("S4", (90, 200), Hint()),
    ("<f4,<i2", (9000,), Hint()),
]


def flags(hint: Hint) -> list[str]:
    given = {name: value for name, value in hint._asdict().items() if value is not None}
    return [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]


@pytest.mark.parametrize(("dtype", "shape", "hint"), ARRAYS, ids=str)
def test_type_order_and_shape_make_the_hint(dtype: str, shape: tuple[int], hint: Hint) -> None:
    data = field(shape, "i8").astype(dtype)
    assert hint_of(data) == hint
    if data.dtype.kind in "iufc":
        assert hint_of(data.data) == hint


def test_other_buffers_have_hints_too() -> None:
    assert hint_of(array.array("d", [1, 2])) == Hint("f64", NATIVE)
    assert hint_of((ctypes.c_int16.__ctype_be__ * 50 * 4)()) == Hint("i16", "big", 50)
    assert hint_of(memoryview(bytes(960)).cast("f", (8, 10, 3))) == Hint("f32", NATIVE, 3, 10)
    assert hint_of(b"bytes") == Hint()


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize(("dtype", "shape", "hint"), ARRAYS, ids=str)
def test_the_frame_is_the_commands_under_that_hint(
    command: Command, level: int, dtype: str, shape: tuple[int], hint: Hint
) -> None:
    data = field(shape, "i8").astype(dtype)
    frame = command(data.tobytes(), f"-{level}", *flags(hint))
    assert compress(data, level) == frame
    assert compress(data.tobytes(), level, **hint._asdict()) == frame


@pytest.mark.parametrize(
    ("given", "hint"),
    [
        (Hint("u24"), Hint("i24")),
        (Hint("rgb", row_length=400), Hint("rgb", row_length=400)),
        (Hint(byte_order="big"), Hint("i16", "big", 3, 200)),
        (Hint(channels=0, row_length=600), Hint("i16", "little", 0, 600)),
    ],
    ids=str,
)
def test_arguments_replace_the_hint(command: Command, given: Hint, hint: Hint) -> None:
    data = field((90, 200, 3), "<i2")
    assert compress(data, **given._asdict()) == command(data.tobytes(), *flags(hint))


@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2"])
def test_the_oldest_reader_is_passed_on(command: Command, release: Release) -> None:
    data = field((90, 200, 6), ">i2")
    frame = command(data.tobytes(), f"--readable-by={release}", *flags(hint_of(data)))
    assert compress(data, readable_by=release) == frame


def test_a_hint_helps_level_one_which_does_not_guess() -> None:
    weights = np.random.default_rng(0).normal(0, 0.02, 100_000).astype(ml_dtypes.bfloat16)
    assert len(compress(weights, 1)) < 0.95 * len(compress(weights.tobytes(), 1))


def test_absurd_hints_cost_only_size() -> None:
    data = field((90, 200), "f4")
    for number in (7, 33, 2**31, sys.maxsize):
        for frame in (compress(data, channels=number), compress(data, row_length=number)):
            assert decompress(frame) == data.tobytes()
