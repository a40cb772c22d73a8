"""A file that is read offers all that one from `io` does, whatever lies underneath."""

import io
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pytest

import huffman_codec as hc
from support import BLOCK, skewed

CONTENT = skewed(2 * BLOCK + 77)
FRAME = hc.compress(CONTENT)
LINES = list(io.BytesIO(CONTENT))


def seeking(frame: bytes) -> SimpleNamespace:
    inner = io.BytesIO(frame)
    return SimpleNamespace(read=inner.read, seek=inner.seek)


def piped(frame: bytes) -> SimpleNamespace:
    return SimpleNamespace(read=io.BytesIO(frame).read)


def scripted(*events: bytes | Exception | None) -> SimpleNamespace:
    """Each read returns the next event, or raises it."""
    rest = iter(events)

    def read(_: int) -> bytes | None:
        if isinstance(event := next(rest, b""), Exception):
            raise event
        return event

    return SimpleNamespace(read=read)


@pytest.fixture(params=[io.BytesIO, seeking, piped])
def file(request: pytest.FixtureRequest) -> Any:  # noqa: ANN401
    return hc.open(request.param(FRAME))


def test_it_has_every_attribute_and_is_no_instance(file: Any) -> None:  # noqa: ANN401
    assert {name for name in dir(io.BufferedReader) if name[0] != "_"} <= set(dir(file))
    assert not isinstance(file, io.BufferedReader)


def test_it_is_its_own_iterator(file: Any) -> None:  # noqa: ANN401
    lines = iter(file)
    assert lines is file
    assert [next(lines), lines.readline(), *lines] == LINES
    if file.seekable():
        file.seek(0)
        assert list(lines) == LINES


def test_raw_is_a_raw_file_of_the_content(file: Any) -> None:  # noqa: ANN401
    raw, out = file.raw, bytearray(5)
    assert isinstance(raw, io.RawIOBase)
    assert (file.raw.mode, raw.readable(), raw.seekable()) == ("rb", True, file.seekable())
    assert (raw.readinto(out), raw.tell()) == (5, 5)
    assert out + file.raw.read(5) + raw.readall() == CONTENT


@pytest.mark.parametrize("close", [lambda file: file.close(), lambda file: file.raw.close()])
def test_it_closes_with_its_raw_file(file: Any, close: Callable[[Any], None]) -> None:  # noqa: ANN401
    close(file)
    assert (file.closed, file.raw.closed) == (True, True)
    assert (file.readable(), file.writable()) == (True, False)
    for call in (file.read, file.flush, file.detach, file.raw.read, file.raw.tell):
        with pytest.raises(ValueError, match="closed"):
            call()


@pytest.mark.parametrize("taken", [0, 10, BLOCK + 1, len(CONTENT)])
def test_the_detached_file_goes_on_from_the_same_place(file: Any, taken: int) -> None:  # noqa: ANN401
    raw, start = file.raw, file.read(taken)
    assert (file.detach(), file.raw, raw.tell()) == (raw, None, taken)
    for call in (file.read, file.tell, file.detach, file.close, lambda: file.closed):
        with pytest.raises(ValueError, match="detached"):
            call()
    assert start + io.BufferedReader(raw).read() == CONTENT


@pytest.mark.parametrize("kind", [io.BytesIO, seeking])
@pytest.mark.parametrize("position", [0, BLOCK])
def test_detaching_leaves_a_raw_file_where_it_was_put(kind: Any, position: int) -> None:  # noqa: ANN401
    file = hc.open(kind(FRAME))
    file.read(3)
    file.raw.seek(position)
    assert file.detach().read() == CONTENT[position:]


def test_the_detached_file_outlives_the_reader(tmp_path: Path) -> None:
    (path := tmp_path / "data.huf").write_bytes(FRAME)
    with hc.open(path, "rt").detach().detach() as raw:  # type: ignore[attr-defined]
        assert (raw.name, raw.seek(-9, io.SEEK_END)) == (str(path), len(CONTENT) - 9)
        assert raw.read() == CONTENT[-9:]
    assert raw.closed


def test_the_raw_file_raises_and_loses_nothing() -> None:
    one, two = hc.compress(b"one"), hc.compress(b"two")
    raw = hc.open(scripted(None, one, TimeoutError(), None, two, b"no frame")).detach()
    with pytest.raises(BlockingIOError):
        raw.read(1)
    with pytest.raises(TimeoutError):
        raw.readall()
    assert (raw.readall(), raw.read(9)) == (b"one", b"two")
    with pytest.raises(hc.Error):
        raw.read(1)


def test_text_from_a_pipe_is_reconfigured_when_nothing_is_held() -> None:
    first, second = hc.compress("één".encode()), hc.compress("één".encode("latin-1"))
    with hc.open(scripted(first, None, second), "rt", encoding="utf-8") as text:
        assert text.read(1) == "é"
        text.reconfigure(encoding=None, errors=None)
        with pytest.raises(io.UnsupportedOperation):
            text.reconfigure(encoding="latin-1")
        assert text.read() == "én"
        text.reconfigure(encoding="latin-1")
        assert text.read() == "één"


@pytest.mark.parametrize("half", [b"\r", b"\xc3"])
def test_text_is_not_reconfigured_inside_a_character_or_a_line_ending(half: bytes) -> None:
    with hc.open(scripted(hc.compress(b"a" + half), None), "rt", encoding="utf-8") as text:
        assert text.read() == "a"
        with pytest.raises(io.UnsupportedOperation):
            text.reconfigure(errors="ignore")


def test_a_writer_takes_data_by_name_and_answers_when_closed() -> None:
    with hc.open(outer := io.BytesIO(), "wb") as writer:
        writer.write(data=b"named")
    assert (writer.readable(), writer.writable(), writer.seekable()) == (False, True, False)
    assert hc.decompress(outer.getvalue()) == b"named"
