"""Files that pause, fail or are interrupted lose nothing, and the interpreter may end meanwhile."""

import contextlib
import errno
import io
import os
import random
import signal
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

import pytest

import huffman_codec as hc
from support import BLOCK, fresh_python, skewed

CONTENT = skewed(5 * BLOCK + 77)
FRAME = hc.compress(CONTENT)


def read_into(file: Any) -> bytes:  # noqa: ANN401
    out = bytearray(200_000)
    return bytes(out[: file.readinto(out)])


READS: dict[str, Callable[[Any], Any]] = {
    "read all": lambda file: file.read(),
    "read": lambda file: file.read(50_000),
    "read1": lambda file: file.read1(),
    "readinto": read_into,
    "readline": lambda file: file.readline(),
    "readlines": lambda file: b"".join(file.readlines(100_000)),
}


class Fitful(io.RawIOBase):
    """Moves a few bytes at a time, and often raises `fault`, or would block if that is `None`."""

    def __init__(self, data: bytes = b"", fault: type[BaseException] | None = None) -> None:
        self.data, self.fault, self.chance = io.BytesIO(data), fault, random.Random(0)

    def read(self, size: int = -1) -> Any:  # noqa: ANN401
        return None if self.pauses() else self.data.read(min(size, self.chance.randrange(1, 9000)))

    def write(self, data: Any) -> int | None:  # noqa: ANN401
        return None if self.pauses() else self.data.write(data[: self.chance.randrange(1, 9000)])

    def pauses(self) -> bool:
        pauses = self.chance.random() < 0.3
        if pauses and self.fault:
            raise self.fault
        return pauses


def persist(call: Callable[[], Any], fault: type[BaseException] = BlockingIOError) -> Any:  # noqa: ANN401
    for _ in range(10_000):
        with contextlib.suppress(fault):
            return call()
    pytest.fail("no progress")


@contextlib.contextmanager
def pipe(buffering: int) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    read_end, write_end = os.pipe()
    os.set_blocking(read_end, False)
    os.set_blocking(write_end, False)
    with (
        os.fdopen(read_end, "rb", buffering) as source,
        os.fdopen(write_end, "wb", buffering) as sink,
    ):
        yield source, sink


@pytest.mark.parametrize("fault", [None, BlockingIOError, TimeoutError, KeyboardInterrupt])
@pytest.mark.parametrize("read", READS)
def test_a_read_can_be_repeated(read: str, fault: type[BaseException] | None) -> None:
    with hc.open(Fitful(FRAME * 2, fault)) as file:
        pieces = iter(lambda: persist(lambda: READS[read](file), fault or BlockingIOError), b"")
        assert b"".join(pieces) == CONTENT * 2


def test_an_iterator_goes_on_after_a_pause() -> None:
    lines = iter(hc.open(Fitful(FRAME)))
    assert list(iter(lambda: persist(lambda: next(lines, b"")), b"")) == list(io.BytesIO(CONTENT))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_may_pause_inside_a_character_or_a_line_ending(encoding: str) -> None:
    data = ("één €\r\n" * 300).encode(encoding)
    frames = b"".join(hc.compress(data[at : at + 1]) for at in range(len(data)))

    class Trickle(Fitful):
        def read(self, size: int = -1) -> Any:  # noqa: ANN401
            return super().read(min(size, 20))

    with hc.open(Trickle(frames), "rt", encoding=encoding) as file:
        assert list(iter(lambda: persist(file.readline), "")) == ["één €\n"] * 300
    with hc.open(Trickle(frames), "rt", encoding=encoding) as file:
        assert "".join(iter(lambda: persist(file.read), "")) == "één €\n" * 300


@pytest.mark.parametrize("buffering", [0, -1])
@pytest.mark.parametrize("mode", ["rb", "rt"])
def test_frames_arrive_one_by_one_on_a_pipe(mode: str, buffering: int) -> None:
    with pipe(buffering) as (source, sink), hc.open(source, mode) as file:
        for word in ("first", "second"):
            with pytest.raises(BlockingIOError):
                file.read()
            os.write(sink.fileno(), hc.compress(word.encode()))
            assert file.read() == (word if mode == "rt" else word.encode())
        sink.close()
        assert not file.read()


@pytest.mark.parametrize("buffering", [0, -1])
def test_a_full_pipe_delays_the_close(buffering: int) -> None:
    with pipe(buffering) as (source, sink):
        file, received = hc.open(sink, "wb"), b""
        assert file.write(CONTENT) == len(CONTENT)
        with pytest.raises(BlockingIOError):
            file.close()
        while not file.closed:
            received += source.read() or b""
            with contextlib.suppress(BlockingIOError):
                file.close()
        assert received + (source.read() or b"") == FRAME


@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_short_and_blocked_writes_lose_nothing(mode: str) -> None:
    outer = Fitful()
    file: Any = hc.open(outer, mode)
    for start in range(0, len(CONTENT), 30_000):
        piece = CONTENT[start : start + 30_000].hex()
        file.write(piece if mode == "wt" else piece.encode())
    persist(file.close)
    assert file.closed
    assert hc.decompress(outer.data.getvalue()) == CONTENT.hex().encode()


def test_a_failure_to_finish_a_dropped_file_is_reported(monkeypatch: pytest.MonkeyPatch) -> None:
    class Full:
        def write(self, _: bytes) -> int:
            raise OSError(errno.ENOSPC, "No space left")

    reports: list[str] = []
    monkeypatch.setattr("sys.unraisablehook", lambda report: reports.append(str(report.exc_value)))
    hc.open(Full(), "wb")
    assert ["No space left" in report for report in reports] == [True]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer that signals")
@pytest.mark.parametrize("read", ["read all", "read", "readinto"])
def test_after_ctrl_c_anywhere_a_seek_recovers(tmp_path: Path, read: str) -> None:
    (path := tmp_path / "data.huf").write_bytes(FRAME * 4)
    chance, previous = random.Random(0), signal.signal(signal.SIGALRM, signal.default_int_handler)

    def read_until_interrupted() -> None:
        signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-5, 2e-3))
        while True:
            if not READS[read](file):
                file.seek(0)

    try:
        with hc.open(path) as file:
            for _ in range(40):
                with pytest.raises(KeyboardInterrupt):
                    read_until_interrupted()
                file.seek(0)
                assert file.read() == CONTENT * 4
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


DAEMON = """
import io, threading, time
import huffman_codec as hc

content = bytes(range(100)) * 30_000
frame = hc.compress(content)
started = threading.Event()

class Slow(io.BytesIO):
    def read(self, size):
        started.set()
        time.sleep(0.001)
        return super().read(min(size, 100))

    def write(self, data):
        started.set()
        time.sleep(0.001)
        return len(data)

class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(0.05)  # The other thread wakes while the interpreter is ending.

def work():
    while True:
        {call}
        started.set()

file = {file}
threading.Thread(target=work, daemon=True).start()
started.wait()
time.lingering = Lingering()
print("done")
"""


@pytest.mark.parametrize(
    ("file", "call"),
    [
        ("None", "hc.open(Slow(frame)).read()"),
        ("hc.open(Slow(frame))", "file.read()"),
        ("hc.open(Slow(frame), 'rt')", "file.read()"),
        ("hc.open(io.BytesIO(frame))", "file.seek(0); file.read()"),
        ("hc.open(Slow(), 'wb')", "file.write(content)"),
        ("hc.open(Slow(), 'wt')", "file.write(content.decode())"),
        ("None", "hc.compress(content, threads=2)"),
        ("None", "hc.decompress(frame, threads=2)"),
    ],
)
def test_the_program_may_end_while_a_daemon_thread_works(file: str, call: str) -> None:
    assert fresh_python(DAEMON.format(file=file, call=call)) == "done"
