"""Other threads run during a call, and may do their worst to its buffers."""

import contextlib
import io
import itertools
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import huffman_codec as hc
from support import BLOCK, field, skewed

CONTENT = skewed(8 * BLOCK)
FRAME = hc.compress(CONTENT)
ROUNDS = 60


@contextlib.contextmanager
def meanwhile(step: Callable[[], object]) -> Iterator[None]:
    """Repeats `step` on another thread."""
    stop = threading.Event()

    def repeat() -> None:
        while not stop.is_set():
            step()

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(repeat)
        try:
            yield
        finally:
            stop.set()
        running.result()


def flipping(target: bytearray, *versions: bytes) -> contextlib.AbstractContextManager[None]:
    """Overwrites `target` with each version in turn. NumPy does that without the GIL."""
    memory = np.frombuffer(target, np.uint8)
    arrays = itertools.cycle([np.frombuffer(version, np.uint8) for version in versions])
    return meanwhile(lambda: np.copyto(memory, next(arrays)))


def through_a_file(data: memoryview) -> bytes:
    frame = io.BytesIO()
    with hc.open(frame, "wb") as file:
        file.write(data)
    return frame.getvalue()


@pytest.mark.parametrize(
    "call",
    [lambda: hc.compress(CONTENT), lambda: hc.decompress(FRAME)],
    ids=["compress", "decompress"],
)
def test_the_gil_is_released(call: Callable[[], object]) -> None:
    # With so long an interval, a thread that waits for the GIL gets it only when it is released.
    gate = threading.Event()
    other = threading.Thread(target=gate.wait)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.set()
        assert any(call() and not other.is_alive() for _ in range(10_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize(
    "compress",
    [
        lambda data: hc.compress(data, 1),
        lambda data: hc.compress(data, 2, element="i16"),
        lambda data: hc.compress(data, 3),
        lambda data: hc.compress(data, threads=2),
        through_a_file,
    ],
    ids=["level 1", "level 2", "level 3", "threads", "file"],
)
def test_content_that_changes_still_makes_a_good_frame(
    compress: Callable[[memoryview], bytes],
) -> None:
    old = np.frombuffer(CONTENT, np.uint8)
    data = bytearray(CONTENT)
    with flipping(data, (~old).tobytes(), CONTENT):
        for _ in range(ROUNDS):
            frame = compress(memoryview(data).toreadonly())
            back = np.frombuffer(hc.decompress(frame), np.uint8)
            assert ((back == old) | (back == ~old)).all()


def test_a_frame_that_changes_gives_checked_content_or_an_error() -> None:
    # The same length of input, and yet other lengths of content.
    one, other = hc.compress(CONTENT), hc.compress(bytes(5 * BLOCK))
    versions = {one + other: CONTENT + bytes(5 * BLOCK), other + one: bytes(5 * BLOCK) + CONTENT}
    data = bytearray(one + other)
    with flipping(data, *versions):
        for _ in range(5 * ROUNDS):
            with contextlib.suppress(hc.Error):
                assert hc.decompress(data) in versions.values()


@pytest.mark.parametrize("level", [1, 2, 3])
def test_an_out_that_changes_holds_what_someone_wrote_or_gives_an_error(level: int) -> None:
    content = field((512, 512), "f4")
    frame, expected = hc.compress(content, level), content.reshape(-1).view(np.uint8)
    out = bytearray(content.nbytes)
    with flipping(out, b"\xff" * len(out)):
        for _ in range(ROUNDS):
            with contextlib.suppress(hc.DamagedError):
                hc.decompress(frame, out)
                seen = np.frombuffer(out, np.uint8).copy()
                assert ((seen == expected) | (seen == 0xFF)).all()


def test_a_buffer_in_use_cannot_be_resized() -> None:
    data = bytearray(CONTENT)

    class Shrinking(io.BytesIO):
        def write(self, _: object) -> int:
            data.clear()
            return 0

    with hc.open(Shrinking(), "wb") as file, pytest.raises(BufferError):
        file.write(data)
    assert data == CONTENT


def test_threads_may_share_a_file() -> None:
    pieces = [bytes([number]) * 50_000 for number in range(40)]
    frame = io.BytesIO()
    with ThreadPoolExecutor(4) as pool:
        with hc.open(frame, "wb") as writer:
            list(pool.map(writer.write, pieces))
        frame.seek(0)
        with hc.open(frame) as reader:
            assert sorted(pool.map(reader.read, [50_000] * 40)) == pieces
