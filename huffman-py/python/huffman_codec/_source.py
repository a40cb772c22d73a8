"""Fetches the compressed bytes that the native decoder asks for."""

from __future__ import annotations

import contextlib
import errno
import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVarTuple

if TYPE_CHECKING:
    from ._native import Decoder, _Outcome

_Arguments = TypeVarTuple("_Arguments")

# The bytes that the decoder asks for when it looks for a block's head.
_HEAD_READ = 1024
_BUFFERED = (io.BufferedReader, io.BufferedRandom, io.BufferedRWPair)


class Source:
    """A decoder, and the file object that feeds it from where it stands when it is first used.

    The file needs no method but `read`. An exception loses nothing, even a `KeyboardInterrupt`
    between two lines here: the same call can be made again.
    """

    def __init__(self, file: Any, decoder: Decoder) -> None:  # noqa: ANN401
        self._file = file
        self.decoder = decoder
        self.seekable = is_seekable(file)
        # On a pipe, a buffered `read` would wait for more than has been sent.
        self._reads_once = isinstance(file, _BUFFERED) and not self.seekable
        # The file's own position for the decoder's offset 0, if that is known.
        self._origin: int | None = None
        self._is_unused = True
        # Whether the file may stand elsewhere than after the last bytes that were supplied.
        self._has_moved = False

    def run(self, call: Callable[[*_Arguments], _Outcome], *arguments: *_Arguments) -> int:
        """Repeats a call to the decoder, and supplies what it needs, until it has a result."""
        while not isinstance(outcome := call(*arguments), int):
            if outcome is None:
                self._supply_length()
            else:
                self._supply_bytes(*outcome)
        return outcome

    def _supply_length(self) -> None:
        origin = self._find_origin()
        self._has_moved = True
        self._file.seek(0, io.SEEK_END)
        self.decoder.supply_length(max(self._tell() - origin, 0))

    def _supply_bytes(self, offset: int, size: int) -> None:
        if self._is_unused and self.seekable:
            # Some files claim to seek and cannot. They can still be read from start to end.
            with contextlib.suppress(Exception):
                self._find_origin()
        self._is_unused = False
        if self._has_moved or offset != self.decoder.supplied_to():
            position = self._find_origin() + offset
            self._has_moved = True
            self._file.seek(position, io.SEEK_SET)
        if self.seekable and size > _HEAD_READ:
            size += _HEAD_READ  # The next head comes with this block, which saves a call.

        # A read that fails may have taken bytes. If the file can go back for them, it will.
        self._has_moved = self._origin is not None
        if self._supply(size) is None:
            raise BlockingIOError(errno.EAGAIN, "the file has nothing to read yet")
        self._has_moved = False

    def _supply(self, size: int) -> int | None:
        """Reads once for the decoder. Returns how many bytes came, or `None` if it would block."""
        # Signal handlers run only between bytecodes. `map` joins the calls without any, so a Ctrl-C
        # cannot drop bytes that a pipe has given up.
        supply = self.decoder.supply
        if self._reads_once:
            for count in map(supply, filter(None, map(self._file.read1, [size]))):
                return count
            # `read1` returns no bytes both at the end and when it would block. `read` tells which.
            size = 1
        return next(map(supply, map(self._file.read, [size])))

    def _find_origin(self) -> int:
        if self._origin is None:
            self._origin = self._tell() - self.decoder.supplied_to()
        return self._origin

    def _tell(self) -> int:
        file = self._file
        return int(file.tell() if hasattr(file, "tell") else file.seek(0, io.SEEK_CUR))


def is_seekable(file: Any) -> bool:  # noqa: ANN401
    try:
        return bool(file.seekable()) if hasattr(file, "seekable") else hasattr(file, "seek")
    except (AttributeError, NotImplementedError, io.UnsupportedOperation):
        # A wrapper, such as a member of a streamed tar file, has asked an object that cannot say.
        return False
