"""`open` against `lzma.open`: the same seeded calls, over file objects with the same faults.

The two compressed streams differ, so a fault is tied to a call of the test and to no offset. The
deliberate differences, which docs/python.md lists, are left out.
"""

import errno
import io
import lzma
import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pytest

import huffman_codec as hc
from support import BLOCK, skewed

# Lines of about 30 bytes, some of which end in CR or CRLF. The first frame ends inside a block.
CONTENT = skewed(3 * BLOCK + 99)
PARTS = [CONTENT[:5000], b"", CONTENT[5000:]]
SIZES = [0, 1, 7, 1000, 9000, 40_000, BLOCK + 1]
SEEDS = range(8)


class Codec(NamedTuple):
    open: Callable[..., Any]
    decompress: Callable[[bytes], bytes]
    stream: bytes


OURS = Codec(hc.open, hc.decompress, b"".join(map(hc.compress, PARTS)))
LZMA = Codec(lzma.open, lzma.decompress, b"".join(lzma.compress(part, preset=0) for part in PARTS))


class Plain(io.BytesIO):
    """While `fault` is set, every read and write raises it."""

    fault: BaseException | None = None

    def read(self, size: int | None = -1, /) -> bytes:
        self.before()
        return super().read(size)

    def write(self, data: Any, /) -> int:  # noqa: ANN401
        self.before()
        return super().write(data)

    def before(self) -> None:
        if self.fault:
            raise self.fault


class Short(Plain):
    """Only its reads are short, because `lzma` drops the rest of a short write."""

    def read(self, size: int | None = -1, /) -> bytes:
        return super().read(min(size or 0, 1 + self.tell() * 7919 % 3000))


class Slow(Plain):
    def before(self) -> None:
        time.sleep(1e-5)
        super().before()


class Pipe(Short):
    def seekable(self) -> bool:
        return False


KINDS = [Plain, Short, Slow, Pipe]
FAULTS = [OSError(errno.EIO, "failed"), TimeoutError(), KeyboardInterrupt(), ZeroDivisionError()]


def outcome(call: Callable[..., object], *arguments: object) -> object:
    try:
        return call(*arguments)
    except (Exception, KeyboardInterrupt) as error:
        return type(error)


def read_into(file: Any, size: int) -> bytes:  # noqa: ANN401
    out = bytearray(size)
    return bytes(out[: file.readinto(out)])


def seek_to(file: Any, position: int, whence: int) -> object:  # noqa: ANN401
    origin = file.tell() if whence == io.SEEK_CUR else len(CONTENT) if whence == io.SEEK_END else 0
    return file.seek(position - origin, whence)


def tell(file: Any) -> object:  # noqa: ANN401
    """A text file's position is opaque, and good only to seek to."""
    if isinstance(file, io.TextIOBase):
        return file.readable() and file.seek(file.tell()) >= 0
    return file.tell()


def flush(file: Any) -> object:  # noqa: ANN401
    return file.closed or file.flush()


def abilities(file: Any) -> object:  # noqa: ANN401
    return file.closed or (file.readable(), file.writable())


def detach(file: Any) -> object:  # noqa: ANN401
    reads_bytes = not isinstance(file, io.TextIOBase) and (file.closed or file.readable())
    return reads_bytes or file.detach()


def play(file: Any, seed: int, steps: int = 60) -> Iterator[tuple[str, object]]:  # noqa: ANN401
    """Each call's name and outcome. The calls depend only on the seed."""
    chance = random.Random(seed)
    for step in range(steps):
        size, position = chance.choice(SIZES), chance.randrange(len(CONTENT) + 1)
        data = CONTENT[position : position + size]
        is_text = isinstance(file, io.TextIOBase)
        calls: dict[str, Callable[[], object]] = {
            "read": partial(file.read, size),
            "read all": file.read,
            "readinto": partial(read_into, file, size),
            "readline": partial(file.readline, chance.choice([-1, size])),
            "readlines": partial(file.readlines, size + 1),
            "next": partial(next, file),
            # How much more than one byte `peek` returns is left open.
            "peek": partial(lambda file: file.peek(1)[:1], file),
            "seek": partial(seek_to, file, position, 0 if is_text else chance.choice([0, 1, 2, 9])),
            "tell": partial(tell, file),
            "write": partial(file.write, data.decode("ascii", "ignore") if is_text else data),
            "flush": partial(flush, file),
            "abilities": partial(abilities, file),
            "detach": partial(detach, file),
            "close": file.close,
        }
        weights = [4, 0.3, 4, 4, 1, 2, 3, 5, 3, 4, 1, 1, 0.5, 1 if step > 40 else 0]
        [name] = chance.choices(list(calls), weights)
        result = outcome(calls[name])
        if isinstance(result, io.IOBase):
            file, result = result, "a file"
            # How far the text file had read ahead is left open.
            if file.readable() and outcome(file.seek, 0):
                break
        yield name, result
    file.close()


def opened(codec: Codec, target: object, mode: str) -> Any:  # noqa: ANN401
    fast = {"preset": 0} if codec is LZMA and "w" in mode else {}
    return codec.open(target, mode, encoding="latin-1" if "t" in mode else None, **fast)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("mode", ["rb", "rt"])
@pytest.mark.parametrize("kind", [*KINDS, io.BytesIO, Path])
def test_reading(tmp_path: Path, kind: type, mode: str, seed: int) -> None:
    def results(codec: Codec) -> list[tuple[str, object]]:
        (path := tmp_path / "file").write_bytes(codec.stream)
        return list(play(opened(codec, path if kind is Path else kind(codec.stream), mode), seed))

    assert results(OURS) == results(LZMA)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("mode", ["wb", "wt"])
@pytest.mark.parametrize("kind", [Plain, Slow, Pipe])
def test_writing(kind: type[Plain], mode: str, seed: int) -> None:
    def results(codec: Codec) -> object:
        outer = kind()
        return [*play(opened(codec, outer, mode), seed), codec.decompress(outer.getvalue())]

    assert results(OURS) == results(LZMA)


@pytest.mark.parametrize("fault", FAULTS, ids=repr)
@pytest.mark.parametrize("kind", [Plain, Short, Slow])
@pytest.mark.parametrize("seed", range(4))
def test_reading_through_a_fault(seed: int, kind: type[Plain], fault: BaseException) -> None:
    def results(codec: Codec) -> list[object]:
        chance, outer = random.Random(seed), kind(codec.stream)
        file = codec.open(outer)
        calls = [file.read, file.readlines, partial(read_into, file, len(CONTENT))]
        seen = []
        for _ in range(4):
            seen += [file.seek(chance.randrange(BLOCK)), file.read(chance.randrange(9000))]
            outer.fault = fault
            seen.append(outcome(chance.choice(calls)))
            assert seen[-1] is type(fault)
            outer.fault = None
            seen += [file.seek(0), file.read()]
        return [*seen, *play(file, seed)]

    assert results(OURS) == results(LZMA)


@pytest.mark.parametrize("fault", FAULTS, ids=repr)
@pytest.mark.parametrize("data", [b"", CONTENT], ids=["in close", "in write"])
def test_writing_into_a_fault(data: bytes, fault: BaseException) -> None:
    def results(codec: Codec) -> list[object]:
        outer = Plain()
        file = opened(codec, outer, "wb")
        outer.fault = fault
        first = outcome(file.write, data) if data else outcome(file.close)
        outcome(file.close)
        return [first, file.closed, outer.closed, outcome(file.write, b"more")]

    assert results(OURS) == results(LZMA) == [type(fault), True, False, ValueError]
