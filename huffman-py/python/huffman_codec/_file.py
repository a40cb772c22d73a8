"""Compressed files."""

from __future__ import annotations

import io
import os
import threading
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypedDict, Unpack, overload

from . import _native
from ._buffer import readable, writable
from ._hint import ByteOrder, Element, Release
from ._underlying import Underlying

if TYPE_CHECKING:
    from ._buffer import Data


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


class _Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


class _Options(TypedDict, total=False):
    element: Element | None
    byte_order: ByteOrder | None
    channels: int | None
    row_length: int | None
    readable_by: Release | None


_Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_MODES = [access + kind for access in "rwax" for kind in ("", "b", "t")]


@overload
def open(path: _Path | _Readable, mode: Literal["r", "rb"] = "rb") -> io.BufferedReader: ...
@overload
def open(
    path: _Path | _Writable,
    mode: Literal["w", "wb", "a", "ab", "x", "xb"],
    level: int = 2,
    **options: Unpack[_Options],
) -> io.BufferedIOBase: ...
@overload
def open(
    path: _Path | _Readable | _Writable,
    mode: Literal["rt", "wt", "at", "xt"],
    level: int = 2,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> io.TextIOWrapper: ...
@overload
def open(
    path: _Path | _Readable | _Writable,
    mode: str,
    level: int = 2,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> io.BufferedIOBase | io.TextIOWrapper: ...
def open(
    path: _Path | _Readable | _Writable,
    mode: str = "rb",
    level: int = 2,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> io.BufferedIOBase | io.TextIOWrapper:
    """Open a compressed file, as `gzip.open` does.

    `path` may also be a binary file object, which is then not closed. `mode` is "r", "w", "a" or
    "x", followed by "t" for text. A file that is read can seek, and decodes only the blocks that
    are asked for. `level` and the keyword `options` are those of `compress`.
    """
    # Every argument is checked before a file is created or emptied.
    if mode not in _MODES:
        raise ValueError(f"mode must be r, w, a or x, with or without b or t, not {mode!r}")
    if unknown := options.keys() - _Options.__optional_keys__:
        raise TypeError(f"open() got an unexpected keyword argument {min(unknown)!r}")
    checked = _native.Options(level, **options)
    text = mode.endswith("t")
    if text:
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    elif (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text mode only")

    file = Underlying(path, mode[0])
    binary: Any
    if mode[0] == "r":
        binary = io.BufferedReader(_Reader(file))
    else:
        binary = _Writer(file, checked, wrapped=text)
    return io.TextIOWrapper(binary, encoding, errors, newline) if text else binary


class _Reader(io.RawIOBase):
    """The `io.BufferedReader` around it adds lines, whole reads and a lock.

    Like `_Writer` it has no `fileno`, or NumPy and others would use the compressed bytes directly.
    """

    mode = "rb"

    def __init__(self, file: Underlying) -> None:
        self._file = file
        self._reader = _native.Reader(file)

    @property
    def name(self) -> object:
        return self._file.name

    def readable(self) -> bool:
        return True

    def readinto(self, out: Data) -> int:
        _check_open(self)
        with writable(out) as room:
            return self._reader.readinto(room)

    def readall(self) -> bytes:
        """As the inherited method, in pieces that hold any block."""
        content, piece = io.BytesIO(), memoryview(bytearray(1 << 20))
        while length := self.readinto(piece):
            content.write(piece[:length])
        return content.getvalue()

    def seekable(self) -> bool:
        return self._file.seekable()

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        _check_open(self)
        return self._reader.seek(offset, whence)

    def tell(self) -> int:
        _check_open(self)
        return self._reader.tell()

    def close(self) -> None:
        super().close()
        self._file.close()


class _Writer(io.BufferedIOBase):
    mode = "wb"

    def __init__(self, file: Underlying, options: _native.Options, wrapped: bool) -> None:
        self._file = file
        self._writer = _native.Writer(file, options)
        self._lock = threading.RLock()
        self._position = 0
        self._wrapped = wrapped

    def __del__(self) -> None:
        # A cycle is collected in no set order. Were this closed before the text file around it, the
        # frame would lack that file's last lines and yet look whole.
        if not self._wrapped:
            self.close()

    @property
    def name(self) -> object:
        return self._file.name

    def writable(self) -> bool:
        return True

    def write(self, data: Data) -> int:
        with self._lock, readable(data) as content:
            _check_open(self)
            self._writer.write(content)
            self._position += len(content)
            return len(content)

    def seekable(self) -> bool:
        # It never seeks. But a text file gives UTF-16 its byte order mark only if told that it can.
        return self._wrapped

    def tell(self) -> int:
        _check_open(self)
        return self._position

    def flush(self) -> None:
        """Ends the block early, so that a reader can decode all that was written."""
        with self._lock:
            _check_open(self)
            if self._writer.is_open():
                self._writer.flush()

    def close(self) -> None:
        """Ends the frame, unless a write has failed."""
        with self._lock:
            try:
                if self._writer.is_open():
                    self._writer.finish()
            finally:
                super().close()
                self._file.close()


def _check_open(file: io.IOBase) -> None:
    if file.closed:
        raise ValueError("I/O operation on closed file")
