"""The file that holds the compressed bytes."""

import errno
import io
import os
from typing import Any


class Underlying:
    """A path or a file object, behind the four calls that the native reader and writer make.

    File objects vary in what they return and in which methods they have. That is evened out here.
    """

    def __init__(self, target: object, mode: str) -> None:
        self._file: Any
        self._owned = isinstance(target, str | bytes | os.PathLike)
        if isinstance(target, str | bytes | os.PathLike):
            self._file = io.FileIO(os.fspath(target), mode)
        elif isinstance(target, io.TextIOBase):
            raise TypeError("the file must be opened in binary mode")
        elif hasattr(target, "read" if mode == "r" else "write"):
            self._file = target
        else:
            raise TypeError(f"a path or a file is needed, not {type(target).__name__}")

    @property
    def name(self) -> object:
        return self._file.name

    def read(self, size: int) -> bytes:
        # On a pipe, a buffered `read` would wait for more than has been sent.
        buffered = isinstance(self._file, io.BufferedReader)
        data = self._file.read1(size) if buffered else self._file.read(size)
        if data is None:
            raise BlockingIOError(errno.EAGAIN, "the file has nothing to read yet")
        return bytes(data)

    def write(self, data: bytes) -> int:
        count = self._file.write(data)
        if count is None and isinstance(self._file, io.RawIOBase):
            raise BlockingIOError(errno.EAGAIN, "the file can take no more yet")
        return min(count, len(data)) if type(count) is int else len(data)

    def flush(self) -> None:
        if hasattr(self._file, "flush"):
            self._file.flush()

    def seekable(self) -> bool:
        if hasattr(self._file, "seekable"):
            return bool(self._file.seekable())
        return hasattr(self._file, "seek")

    def seek(self, offset: int, whence: int) -> int:
        position = self._file.seek(offset, whence)
        return int(self._file.tell() if position is None else position)

    def close(self) -> None:
        """Closes the file, unless it is the caller's."""
        if self._owned:
            self._file.close()
