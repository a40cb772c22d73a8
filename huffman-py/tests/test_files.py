"""`open`."""

import errno
import gzip
import io
import os
import random
import sys
import tarfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import huffman_codec as hc
from support import BLOCK, Command, field, flipped, fresh_python, skewed

CONTENT = skewed(5 * BLOCK + 77)
FRAME = hc.compress(CONTENT)


@pytest.fixture
def path(tmp_path: Path) -> Path:
    return tmp_path / "data.huf"


def test_pieces_make_the_commands_frame(path: Path, command: Command) -> None:
    with hc.open(path, "wb", 3, element="i16") as file:
        assert file.write(CONTENT[:7]) == 7
        assert file.write(np.frombuffer(CONTENT[7:4007], "f4").reshape(10, 100).data) == 4000
        file.writelines([b"", bytearray(CONTENT[4007:])])
        assert file.tell() == len(CONTENT)
    assert path.read_bytes() == command(CONTENT, "-3", "--element", "i16")


def test_each_mode_does_what_it_says(path: Path) -> None:
    for mode, data, expected in [("x", b"", b""), ("w", b"a", b"a"), ("ab", b"b", b"ab")]:
        file: Any
        with hc.open(str(path), mode) as file:
            file.write(data)
        with hc.open(bytes(path)) as file:
            assert (file.read(), file.name) == (expected, bytes(path))
    with pytest.raises(FileExistsError):
        hc.open(path, "xb")
    with pytest.raises(FileNotFoundError):
        hc.open(path.with_name("missing"))


def test_text_is_encoded_and_split_into_lines(path: Path) -> None:
    with hc.open(path, "wt", encoding="utf-16", newline="\r\n") as file:
        file.write("één\ntwee\n")
    assert hc.decompress(path.read_bytes()) == "één\r\ntwee\r\n".encode("utf-16")
    with hc.open(path, "rt", encoding="utf-16") as file:
        assert list(file) == ["één\n", "twee\n"]


def test_reads_and_seeks_agree_with_a_plain_file(path: Path) -> None:
    path.write_bytes(FRAME + FRAME)
    plain, chance = io.BytesIO(CONTENT * 2), random.Random(1)
    with hc.open(path) as file:
        for _ in range(300):
            whence = chance.randrange(3)
            origin = [0, plain.tell(), 2 * len(CONTENT)][whence]
            offset = chance.randrange(2 * len(CONTENT) + BLOCK) - origin
            assert file.seek(offset, whence) == plain.seek(offset, whence)
            size = chance.choice([-1, 0, 1, 5000, BLOCK, 3 * BLOCK])
            assert file.read(size) == plain.read(size)
            assert (file.readline(), file.tell()) == (plain.readline(), plain.tell())
        with pytest.raises(ValueError, match="cannot be -1"):
            file.seek(-1)


def test_only_the_blocks_that_are_read_are_decoded() -> None:
    with hc.open(io.BytesIO(flipped(FRAME, 13))) as file:
        file.seek(BLOCK)
        assert file.read() == CONTENT[BLOCK:]
        file.seek(BLOCK - 1)
        for _ in range(2):
            with pytest.raises(hc.DamagedError, match="checksum"):
                file.read(1)


@pytest.mark.parametrize(
    ("data", "error"),
    [
        (b"", hc.TruncatedError),
        (FRAME[:-1], hc.TruncatedError),
        (FRAME + b"\0\0x", hc.NotAFrameError),
        (gzip.compress(b"abc"), hc.NotAFrameError),
    ],
    ids=["empty", "cut", "stray byte", "gzip"],
)
def test_a_bad_file_is_never_just_short(data: bytes, error: type[hc.Error]) -> None:
    with hc.open(io.BytesIO(data)) as file, pytest.raises(error):
        file.read()


def test_zeros_after_the_last_frame_are_ignored() -> None:
    with hc.open(io.BytesIO(FRAME + bytes(10240))) as file:
        assert file.read() == CONTENT
        assert file.seek(0, os.SEEK_END) == len(CONTENT)


def test_a_file_object_is_used_from_where_it_is_and_left_open() -> None:
    outer = io.BytesIO()
    outer.write(b"prefix")
    with hc.open(outer, "wb") as writer:
        writer.write(CONTENT)
    outer.seek(6)
    with hc.open(outer) as reader:
        assert reader.seek(0, os.SEEK_END) == len(CONTENT)
        reader.seek(0)
        assert reader.read() == CONTENT
    assert outer.getvalue() == b"prefix" + FRAME


def test_one_method_makes_a_file() -> None:
    class Queue:
        data = b""

        def write(self, data: bytes) -> None:
            self.data += data

        def read(self, size: int) -> bytes:
            head, self.data = self.data[: min(size, 999)], self.data[min(size, 999) :]
            return head

    queue = Queue()
    with hc.open(queue, "wb") as writer:
        writer.write(CONTENT)
    with hc.open(queue) as reader:
        assert (reader.seekable(), reader.read()) == (False, CONTENT)


def test_what_is_flushed_arrives_while_the_pipe_is_open() -> None:
    read_end, write_end = os.pipe()
    os.set_blocking(read_end, False)  # So that a fault fails the test, and does not hang it.
    with (
        os.fdopen(read_end, "rb") as source,
        os.fdopen(write_end, "wb") as sink,
        hc.open(source) as reader,
        hc.open(sink, "wb") as writer,
    ):
        for line in (b"first\n", b"second\n"):
            writer.write(line)
            writer.flush()
            assert reader.readline() == line
        with pytest.raises(io.UnsupportedOperation):
            reader.seek(0)


def test_after_a_failed_write_the_frame_gets_no_end() -> None:
    class Disk(io.RawIOBase):
        data = b""
        full_at: int | None = BLOCK

        def write(self, data: Any) -> int:  # noqa: ANN401
            if self.full_at is not None and len(self.data) >= self.full_at:
                self.full_at = None
                raise OSError(errno.ENOSPC, "No space left")
            self.data += data[:1000]
            return min(len(data), 1000)

    disk = Disk()
    with hc.open(disk, "wb") as file:
        with pytest.raises(OSError, match="No space") as caught:
            file.write(CONTENT)
        with pytest.raises(OSError, match="earlier write failed"):
            file.write(b"more")
    assert caught.value.errno == errno.ENOSPC
    assert FRAME.startswith(disk.data)
    with pytest.raises(hc.TruncatedError):
        hc.decompress(disk.data)


@pytest.mark.parametrize(
    "ending", ["del file", "", "def keeps_the_globals(): pass", "cycle = [file]; cycle += [cycle]"]
)
@pytest.mark.parametrize(("mode", "data"), [("wt", "text"), ("wb", b"text")])
def test_a_file_left_open_is_finished(path: Path, ending: str, mode: str, data: object) -> None:
    source = f"import sys, huffman_codec; file = huffman_codec.open(sys.argv[1], {mode!r})"
    fresh_python(f"{source}\nfile.write({data!r})\n{ending}", path)
    assert hc.decompress(path.read_bytes()) == b"text"


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"mode": "w+"}, ValueError),
        ({"mode": "wbt"}, ValueError),
        ({"mode": "wb", "level": 9}, ValueError),
        ({"mode": "wb", "element": "float"}, ValueError),
        ({"mode": "wb", "encoding": "utf-8"}, ValueError),
        ({"mode": "wb", "compresslevel": 10}, ValueError),
        ({"mode": "wb", "compresslevel": 1, "level": 1}, TypeError),
        ({"mode": "wb", "preset": 1}, TypeError),
        ({"mode": "wt", "encoding": "no such"}, LookupError),
        ({"mode": "wt", "newline": "x"}, ValueError),
    ],
    ids=str,
)
def test_a_bad_argument_empties_no_file(
    path: Path, arguments: dict[str, Any], error: type[Exception]
) -> None:
    path.write_bytes(b"precious")
    with pytest.raises(error):
        hc.open(path, **arguments)
    assert path.read_bytes() == b"precious"


def test_misuse_is_refused(path: Path) -> None:
    wrong: Any
    call: Callable[[], object]
    for wrong in (3, io.StringIO()):
        with pytest.raises(TypeError, match=r"path or a file|binary mode"):
            hc.open(wrong)
    with hc.open(path, "wb") as writer, hc.open(path) as reader:
        for call in (writer.read, lambda: writer.seek(0), lambda: reader.write(b"x")):
            with pytest.raises(io.UnsupportedOperation):
                call()
    writer.close()
    for call in (reader.read, writer.flush, lambda: writer.write(b"x")):
        with pytest.raises(ValueError, match="closed"):
            call()


def test_numpy_and_tarfile_take_it_for_a_file(path: Path) -> None:
    data = field((300, 200), "f4")
    with hc.open(path, "wb") as writer:
        np.save(writer, data)
    with hc.open(path) as reader:
        assert np.array_equal(np.load(reader), data)

    archive = path.with_name("archive.tar.huf")
    with hc.open(archive, "wb") as writer, tarfile.open(fileobj=writer, mode="w") as tar:
        tar.add(path, "member")
    with hc.open(archive) as reader, tarfile.open(fileobj=reader) as tar:
        member = tar.extractfile("member")
        assert member is not None
        assert member.read() == path.read_bytes()


def test_numpy_1_23_takes_it_for_no_real_file(path: Path) -> None:
    if "HUFFMAN_OLD_NUMPY" not in os.environ:
        pytest.skip("set HUFFMAN_OLD_NUMPY to a folder where NumPy 1.23 is installed")
    source = """
import sys
sys.path.insert(0, sys.argv[2])
import huffman_codec, numpy
with huffman_codec.open(sys.argv[1], "wb") as file:
    numpy.save(file, numpy.arange(100_000))
print(numpy.__version__[:4], numpy.load(huffman_codec.open(sys.argv[1])).sum())
"""
    assert fresh_python(source, path, os.environ["HUFFMAN_OLD_NUMPY"]) == "1.23 4999950000"


def test_a_file_needs_no_name_to_stay_open(path: Path) -> None:
    path.write_bytes(hc.compress(b"one\ntwo\n"))
    read, lines = hc.open(path).read, iter(hc.open(path))
    assert (read(), list(lines)) == (b"one\ntwo\n", [b"one\n", b"two\n"])


@pytest.mark.skipif(sys.platform != "linux", reason="it lists descriptors in /proc")
@pytest.mark.parametrize("mode", ["rb", "rt", "ab", "at"])
def test_closing_or_dropping_a_file_frees_its_descriptor(path: Path, mode: str) -> None:
    def is_open() -> bool:
        return any(link.resolve() == path.resolve() for link in Path("/proc/self/fd").iterdir())

    path.write_bytes(FRAME)
    with hc.open(path, mode) as file:
        assert is_open()
    assert (file.closed, is_open()) == (True, False)
    hc.open(path, mode)
    assert not is_open()


@pytest.mark.parametrize("ending", ["del binary", "", "cycle = [binary]; cycle += [cycle]"])
def test_a_detached_file_is_finished(path: Path, ending: str) -> None:
    source = f"""
import sys, huffman_codec
text = huffman_codec.open(sys.argv[1], "wt")
text.write("hel")
binary = text.detach()
binary.write(b"lo")
{ending}
"""
    fresh_python(source, path)
    assert hc.decompress(path.read_bytes()) == b"hello"


@pytest.mark.parametrize("zeros", [0, 1, 512, 3_000_000])
@pytest.mark.parametrize("first", [b"", b"first", CONTENT], ids=len)
@pytest.mark.parametrize("way", ["path", "text", "file", "descriptor", "update"])
def test_appending_removes_padding(path: Path, way: str, first: bytes, zeros: int) -> None:
    path.write_bytes(hc.compress(first) + bytes(zeros))
    if way == "text":
        with hc.open(path, "at") as text:
            text.write("second")
    else:
        with path.open("a+b" if way == "update" else "ab") as outer:
            unnamed = io.FileIO(outer.fileno(), "a", closefd=False)
            targets: dict[str, Any] = {"path": path, "descriptor": unnamed}
            with hc.open(targets.get(way, outer), "ab") as file:
                file.write(b"second")
    assert hc.decompress(path.read_bytes()) == first + b"second"


@pytest.mark.parametrize("old", [b"other\0", FRAME + b"x\0", FRAME[:999] + b"\0"], ids=len)
def test_appending_removes_nothing_else(path: Path, old: bytes) -> None:
    path.write_bytes(old)
    hc.open(path, "ab").close()
    assert path.read_bytes() == old + hc.compress(b"")


@pytest.mark.parametrize("number", range(1, 10))
def test_gzips_levels_mean_what_they_do_to_the_command(
    path: Path, command: Command, number: int
) -> None:
    content = field((200, 300), "i2").tobytes()
    with hc.open(filename=path, mode="wb", compresslevel=number) as file:
        file.write(content)
    assert path.read_bytes() == command(content, f"-{number}")
    with hc.open(path, "rb", number) as reader:
        assert reader.read() == content


def test_a_seek_reads_only_the_heads_on_its_way() -> None:
    class Counted(io.BytesIO):
        count = 0

        def read(self, size: int | None = -1, /) -> bytes:
            data = super().read(size)
            self.count += len(data)
            return data

    outer = Counted(FRAME * 10)
    with hc.open(outer) as file:
        file.seek(-5, os.SEEK_END)
        assert file.read() == CONTENT[-5:]
    assert outer.count < len(FRAME) // 2
