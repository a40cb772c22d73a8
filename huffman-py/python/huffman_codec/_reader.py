"""Files that are read. An `io.BufferedReader` adds lines and whole reads to the `Content`."""

from __future__ import annotations

import io
import itertools
import operator
import sys
import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ._binary import BinaryFile
from ._buffer import writable
from ._content import Content

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

# Less than a block, so that a long read is decoded straight into its result.
_BUFFER_SIZE = 32 << 10
_READS = ("read", "read1", "readinto", "readinto1", "readline", "readlines", "peek")


class Reader(BinaryFile):
    """A read that fails takes nothing, so it can be repeated.

    On a file that would block, a read returns what has arrived, or else raises `BlockingIOError`.
    Lines come only whole, and an empty result always means the end.
    """

    mode = "rb"

    def __init__(self, file: Any, owned: bool) -> None:  # noqa: ANN401
        super().__init__(file)
        self._content = Content(file, owned)
        self._buffer = io.BufferedReader(self._content, _BUFFER_SIZE)
        self._failures: dict[int, BaseException] = {}
        # A file on disk or in memory never blocks, and `seek` gets back whatever an exception cost.
        # It is read without the methods below, which take as long as a short read does.
        self._is_direct = (
            type(getattr(file, "raw", file)) in (io.FileIO, io.BytesIO) and self._content.seekable()
        )
        if self._is_direct:
            for name in (*_READS, "seek", "tell"):
                setattr(self, name, getattr(self._buffer, name))
        else:
            self._content.failures = self._failures

    @property
    def raw(self) -> io.RawIOBase | BinaryFile:
        """As in an `io.BufferedReader`, but never a file that holds back exceptions."""
        return self._content if self._is_direct else self

    def __iter__(self) -> Iterator[bytes]:
        if self._is_direct:
            return iter(self._buffer)
        has_ended = False

        # A generator saves the two calls that `__next__` would make for each line.
        def lines() -> Iterator[bytes]:
            nonlocal has_ended
            for line in self._buffer:
                if self._failures:
                    self._settle(line, may_be_short=False)
                yield line
            self._settle(None)
            has_ended = True

        # An exception ends a generator, so the next line after one comes from a new generator.
        self._check_open()
        return itertools.chain.from_iterable(iter(lambda: None if has_ended else lines(), None))

    def read(self, size: int | None = -1, /) -> bytes:
        content = self._buffer.read(size)
        if self._failures:
            self._settle(content)
        return content

    def read1(self, size: int = -1, /) -> bytes:
        content = self._buffer.read1(size)
        if self._failures:
            self._settle(content)
        return content

    def peek(self, size: int = -1, /) -> bytes:
        content = self._buffer.peek(size)
        if self._failures:
            self._settle(None)
        return content

    def readinto(self, out: WriteableBuffer, /) -> int:
        return self._filled(out, self._buffer.readinto(out))

    def readinto1(self, out: WriteableBuffer, /) -> int:
        return self._filled(out, self._buffer.readinto1(out))

    def readline(self, size: int | None = -1, /) -> bytes:
        line = self._buffer.readline(size)
        if self._failures:
            self._settle(line, may_be_short=False)
        return line

    def readlines(self, hint: int | None = -1, /) -> list[bytes]:
        lines: list[bytes] = []
        left = sys.maxsize if hint is None or hint <= 0 else operator.index(hint)
        try:
            while left >= 0 and (line := self.readline()):
                lines.append(line)
                left -= len(line)
        except BaseException as failure:
            if not (lines and isinstance(failure, BlockingIOError)):
                self._unread(b"".join(lines))
                raise
        return lines

    def seekable(self) -> bool:
        self._check_open()
        return self._content.seekable()

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if not self.seekable():
            raise io.UnsupportedOperation("the file underneath cannot seek")
        self._failures.pop(threading.get_ident(), None)  # A Ctrl-C may have left one unraised.
        # The buffered reader goes by a cached position, which `unread` and `readall` outdate.
        self._buffer.tell()
        return self._buffer.seek(offset, whence)

    def tell(self) -> int:
        return self._buffer.tell()

    def close(self) -> None:
        try:
            # At exit a daemon thread may have stopped inside a read, and will never leave it.
            if not sys.is_finalizing():
                self._buffer.close()
        finally:
            super().close()

    def __del__(self) -> None:
        """Closes nothing: in `open(path).read()`, the buffered reader outlives this object."""

    def _filled(self, out: WriteableBuffer, length: int) -> int:
        if self._failures:
            with writable(out) as room:
                self._settle(room[: length or 0].tobytes())
        return length

    def _settle(self, content: bytes | None, may_be_short: bool = True) -> None:
        """Raises the exception that cut `content` short, unless that can be returned as it is."""
        failure = self._failures.pop(threading.get_ident(), None)
        is_pause = may_be_short and isinstance(failure, BlockingIOError)
        if failure is not None and not (content and is_pause):
            self._unread(content)
            raise failure

    def _unread(self, content: bytes | None) -> None:
        """Hands back `content`, and whatever the buffered reader holds after it."""
        if content:
            held = self._content.tell() - self._buffer.tell()
            self._content.unread(content + self._buffer.read(held))
