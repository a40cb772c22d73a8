"""Files that are read. An `io.BufferedReader` adds lines and whole reads to the `Content`."""

from __future__ import annotations

import io
import operator
import sys
from typing import TYPE_CHECKING, Any

from ._binary import BinaryFile
from ._buffer import writable
from ._content import Content
from ._raw import Raw
from ._source import is_seekable

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

# Less than a block, so that a long read is decoded straight into its result.
_BUFFER_SIZE = 32 << 10
_READS = ("read", "read1", "readinto", "readinto1", "readline", "readlines", "peek", "__next__")


def reader_of(file: Any, owned: bool) -> Reader:  # noqa: ANN401
    is_plain = type(getattr(file, "raw", file)) in (io.FileIO, io.BytesIO) and is_seekable(file)
    return (_DirectReader if is_plain else Reader)(file, owned)


class Reader(BinaryFile):
    """Offers all that an `io.BufferedReader` does. A read that fails takes nothing.

    On a file that would block, a read returns what has arrived, or else raises `BlockingIOError`.
    Lines come only whole, and an empty result always means the end.
    """

    # Every short read looks these up, which is fastest in a slot.
    __slots__ = ("_buffer", "_can_seek", "_failures", "_status")

    mode = "rb"
    # A text file asks this for each line, so it runs no Python code.
    closed = property(operator.attrgetter("_status.closed"))

    def __init__(self, file: Any, owned: bool) -> None:  # noqa: ANN401
        super().__init__(file)
        self._content = Content(file, owned)
        self._buffer = io.BufferedReader(self._content, _BUFFER_SIZE)
        self._raw = Raw(self._content)
        self._status: io.IOBase = self._content
        self._can_seek = self._content.seekable()
        self._failures: dict[int, BaseException] = {}
        self._content.failures = self._failures
        self._delegate("tell")

    @property
    def raw(self) -> Any:  # noqa: ANN401
        """The content without a buffer, or `None` once that is detached."""
        return self._buffer.raw and self._raw

    def detach(self) -> io.RawIOBase:
        """Gives up `raw`, which goes on from this file's position unless it was moved itself."""
        if not self._raw.has_moved:
            self._unread(b"")
        self._buffer.detach()
        self._status = self._buffer
        return self._raw

    def __next__(self) -> bytes:
        line = self._buffer.readline()
        if self._failures:
            self._settle(line, may_be_short=False)
        if line:
            return line
        raise StopIteration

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
                if lines:
                    self._unread(b"".join(lines))
                raise
        return lines

    def seekable(self) -> bool:
        return self._can_seek

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if not self._can_seek:
            self._check_open()
            raise io.UnsupportedOperation("the file underneath cannot seek")
        if self._failures:  # A Ctrl-C may have left one unraised.
            self._content.take_failure()
        # The buffered reader goes by a cached position, which `unread` and `readall` outdate.
        self._buffer.tell()
        return self._buffer.seek(offset, whence)

    def tell(self) -> int:
        return self._buffer.tell()

    def flush(self) -> None:
        self._buffer.flush()

    def close(self) -> None:
        # At exit a daemon thread may have stopped inside a read, and will never leave the buffer.
        (self._status if sys.is_finalizing() else self._buffer).close()

    def __del__(self) -> None:
        """Closes nothing: in `open(path).read()`, the buffered reader outlives this object."""

    def _delegate(self, *names: str) -> None:
        """Has the buffered reader's own methods stand in for ours, which saves a call."""
        for name in names:
            setattr(self, name, getattr(self._buffer, name))

    def _filled(self, out: WriteableBuffer, length: int) -> int:
        if self._failures:
            with writable(out) as room:
                self._settle(room[: length or 0].tobytes())
        return length

    def _settle(self, content: bytes | None, may_be_short: bool = True) -> None:
        """Raises the exception that cut `content` short, unless that can be returned as it is."""
        failure = self._content.take_failure()
        is_pause = may_be_short and isinstance(failure, BlockingIOError)
        if failure is not None and not (content and is_pause):
            if content:
                self._unread(content)
            raise failure

    def _unread(self, content: bytes) -> None:
        """Hands back `content`, and whatever the buffered reader holds after it."""
        held = self._content.tell() - self._buffer.tell()
        self._content.unread(content + self._buffer.read(held))


class _DirectReader(Reader):
    """A file on disk or in memory never blocks, and `seek` gets back whatever an exception cost.

    It is read without the inherited methods, which take as long as a short read does.
    """

    # A loop looks for this method in the class alone. The slot there leads it to the instance's.
    __slots__ = ("__next__",)

    def __init__(self, file: Any, owned: bool) -> None:  # noqa: ANN401
        super().__init__(file, owned)
        self._content.failures = None
        self._delegate(*_READS, "seek")
