"""Files that are written."""

from __future__ import annotations

import errno
import io
import sys
import threading
from collections import deque
from typing import TYPE_CHECKING, Any

from . import _native
from ._binary import BinaryFile
from ._buffer import readable

if TYPE_CHECKING:
    from ._buffer import Data

# A long write is coded and sent in pieces of this many bytes, which stay in the cache.
_PIECE = 256 << 10


class Writer(BinaryFile):
    """Writes one frame to a file object, which needs no method but `write`.

    A write that fails has taken an unknown part of its data. The frame then never gets its end, so
    that no reader mistakes it for the whole.

    A file that would block is no failure. What it cannot take yet is kept, and `flush` and `close`
    raise `BlockingIOError`, and can be repeated, until it has taken all.
    """

    mode = "wb"

    def __init__(self, file: Any, owned: bool, options: _native.Options) -> None:  # noqa: ANN401
        super().__init__(file)
        self._owned = owned
        self._anchor = _native.Anchor(file)
        self._encoder = _native.Encoder(options)
        self._lock = threading.RLock()
        self._unsent: deque[bytes] = deque()
        self._position = 0
        # Why the frame can take no more content. It is set for the length of each step too, so that
        # it stays set wherever an exception strikes.
        self._refusal: str | None = None
        self._claims_to_seek = False

    def write(self, data: Data) -> int:
        with self._lock, readable(data) as content:
            if self._refusal:
                self._check_open()
                raise OSError(self._refusal)
            self._refusal = _FAILED
            length = len(content)
            if length <= _PIECE:
                self._send(self._encoder.compress(content))
            else:
                for start in range(0, length, _PIECE):
                    with content[start : start + _PIECE] as piece:
                        self._send(self._encoder.compress(piece))
            self._position += length
            self._refusal = None
            return length

    def seekable(self) -> bool:
        return self._claims_to_seek

    def tell(self) -> int:
        self._check_open()
        return self._position

    def flush(self) -> None:
        """Ends the block early, so that a reader can decode all that was written."""
        if not self._acquire():
            return
        try:
            self._check_open()
            if not self._refusal:
                self._refusal = _FAILED
                self._send(self._encoder.flush())
                self._refusal = None
                self._flush_file()
        finally:
            self._lock.release()

    def close(self) -> None:
        """Ends the frame, unless a write has failed."""
        if not self._acquire():
            return
        try:
            if not self.closed:
                self._finish()
        finally:
            self._lock.release()

    def __del__(self) -> None:
        # The inherited method would hide an exception, and with it that the file is incomplete.
        self.close()

    def _acquire(self) -> bool:
        # At exit a daemon thread may have stopped inside a write, and will never leave it.
        return self._lock.acquire(blocking=not sys.is_finalizing())

    def _finish(self) -> None:
        would_block = False
        try:
            if self._refusal:
                self._send(b"")
            else:
                self._refusal = _FAILED
                self._send(self._encoder.finish())
                self._refusal = _ENDED
            if self._refusal == _ENDED:
                self._flush_file()
        except BlockingIOError:
            would_block = True
            raise
        finally:
            if not would_block:
                self._release()

    def _release(self) -> None:
        """Marks this file as closed, and closes the one underneath unless it is the caller's."""
        try:
            super().close()
        finally:
            if self._owned:
                self._file.close()

    def _send(self, coded: bytes) -> None:
        """Gives the file what it has yet to take and then `coded`, until it would block."""
        if coded:
            self._unsent.append(coded)
        while self._unsent:
            # These leave the queue first: if an interrupt hides how many the file took, then
            # sending them again could repeat some.
            data, later, self._unsent = self._unsent.popleft(), self._unsent, deque()
            try:
                count, would_block = _write_some(self._file, data)
            except OSError:
                self._unsent = deque([data])  # `close` tries again, and so reports a lasting fault.
                raise
            if count < len(data):
                later.appendleft(data[count:])
            self._unsent = later
            if would_block:
                return

    def _flush_file(self) -> None:
        if self._unsent:
            raise BlockingIOError(errno.EAGAIN, "the file can take no more yet", 0)
        if hasattr(self._file, "flush"):
            self._file.flush()


_FAILED = "an earlier write failed, so the frame is incomplete"
_ENDED = "the frame has ended, and the file is being closed"


def _write_some(file: Any, data: bytes) -> tuple[int, bool]:  # noqa: ANN401
    """How many bytes of `data` the file takes, and whether it would block on the rest."""
    try:
        count = file.write(data)
    except BlockingIOError as error:
        return getattr(error, "characters_written", 0), True
    if count is None and isinstance(file, io.RawIOBase):
        return 0, True
    if type(count) is not int:
        return len(data), False
    if count <= 0:
        raise OSError(f"the file took {count} of {len(data)} bytes")
    return count, False


class TextWriter(io.TextIOWrapper):
    """It is finalized before its buffer, or the frame would lack the last lines and look whole."""

    def __init__(
        self, buffer: Writer, encoding: str | None, errors: str | None, newline: str | None
    ) -> None:
        # UTF-16 gets its byte order mark only if the buffer says here that it can seek.
        buffer._claims_to_seek = True
        super().__init__(buffer, encoding, errors, newline)
        buffer._claims_to_seek = False
        self._anchor: _native.Anchor | None = _native.Anchor(buffer)

    def detach(self) -> Any:  # noqa: ANN401
        buffer = super().detach()
        self._anchor = None
        return buffer
