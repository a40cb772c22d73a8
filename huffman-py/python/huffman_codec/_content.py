"""The raw file beneath a reader: it decodes, and keeps the position."""

from __future__ import annotations

import errno
import io
import threading
from typing import TYPE_CHECKING, Any

from . import _native
from ._buffer import writable
from ._source import Source

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_BLOCK_SIZE = 128 << 10
_MAX_POSITION = 2**63 - 1
_NONE = memoryview(b"")


class Content(io.RawIOBase):
    """The content of the frames in a file object.

    An `io.BufferedReader` drops what it has gathered when its raw file raises an exception, but
    returns it when that file has no data yet. So if `failures` is a dictionary, an exception is put
    there under the thread's number, and passed off as a lack of data.
    """

    # The buffered reader asks at every call, and the inherited property takes half of a short read.
    closed = False

    def __init__(self, file: Any, owned: bool) -> None:  # noqa: ANN401
        self._file = file
        self._owned = owned
        self._source = Source(file, _native.Decoder(ignore_trailing_zeros=True))
        self._position = 0
        # Content that was handed back, and the position where it ends.
        self._returned, self._returned_to = b"", 0
        self.failures: dict[int, BaseException] | None = None

    @property
    def name(self) -> Any:  # noqa: ANN401
        return self._file.name

    def close(self) -> None:
        """Closes the file underneath too, unless it is the caller's."""
        super().close()
        self.closed = True
        if self._owned:
            self._file.close()

    def check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def take_failure(self) -> BaseException | None:
        """The exception that was held back from this thread, if any."""
        return self.failures.pop(threading.get_ident(), None) if self.failures else None

    def readable(self) -> bool:
        return True

    def readinto(self, out: WriteableBuffer) -> int | None:
        try:
            with writable(out) as room:
                length = self._decode(self._position, room)
        except BaseException as failure:
            # The buffered reader itself repeats a call that was interrupted.
            if self.failures is None or getattr(failure, "errno", None) == errno.EINTR:
                raise
            self.failures[threading.get_ident()] = failure
            return None
        self._position += length
        return length

    def readall(self) -> bytes:
        content, piece = io.BytesIO(), memoryview(bytearray(_BLOCK_SIZE))
        try:
            while length := self._decode(self._position + content.tell(), piece):
                content.write(piece[:length])
        except BaseException as failure:
            if self.failures is None:
                raise
            self.failures[threading.get_ident()] = failure
        whole = content.getvalue()
        self._position += len(whole)
        return whole

    def unread(self, content: bytes) -> None:
        """Takes back the last bytes that were read. A pipe could not give them again."""
        rest = self._returned_from(self._position)
        end, start = self._position + len(rest), self._position - len(content)
        self._returned, self._returned_to, self._position = content + rest, end, start

    def seekable(self) -> bool:
        return self._source.seekable

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        source = self._source
        if whence == io.SEEK_CUR:
            offset += self._position
        elif whence == io.SEEK_END:
            offset += source.run(source.decoder.content_length)
        elif whence != io.SEEK_SET:
            raise ValueError(f"whence cannot be {whence}")
        if not 0 <= offset <= _MAX_POSITION:
            message = f"a position cannot be {offset}"
            # As in `io`'s own files: `zipfile` counts on the `OSError`.
            raise ValueError(message) if whence == io.SEEK_SET else OSError(errno.EINVAL, message)
        self._position = source.run(source.decoder.seek, offset)
        return offset

    def tell(self) -> int:
        if self.closed:
            self.check_open()
        return self._position

    def _decode(self, position: int, room: memoryview) -> int:
        """Puts some of the content from `position` in `room`, and returns its length."""
        if self._returned:
            if piece := self._returned_from(position)[: len(room)]:
                room[: len(piece)] = piece
                return len(piece)
            if not self._returned_from(self._position):
                self._returned = b""
        source = self._source
        return source.run(source.decoder.read, position, room, not source.seekable)

    def _returned_from(self, position: int) -> memoryview:
        length = self._returned_to - position
        return memoryview(self._returned)[-length:] if 0 < length <= len(self._returned) else _NONE
