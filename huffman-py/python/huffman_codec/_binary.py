"""What the binary files of `open` have in common."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any, BinaryIO, NoReturn

if TYPE_CHECKING:
    from ._buffer import Data

    # Type checkers know the standard library's files as `BinaryIO` in this same way.
    class _Base(io.BufferedIOBase, BinaryIO): ...
else:
    _Base = io.BufferedIOBase


class BinaryFile(_Base):
    """A compressed file that refuses both to read and to write. Each subclass allows one.

    It has no `fileno` and is no `io.BufferedReader`, or NumPy and others would take it for a real
    file, and use the compressed bytes directly.
    """

    if TYPE_CHECKING:

        @property
        def raw(self) -> io.RawIOBase:
            """Only a file that is read has it."""

    def __init__(self, file: Any) -> None:  # noqa: ANN401
        self._file = file

    @property
    def name(self) -> Any:  # noqa: ANN401
        return self._file.name

    def readable(self) -> bool:
        return self.mode == "rb"

    def writable(self) -> bool:
        return self.mode == "wb"

    def read(self, size: int | None = -1, /) -> bytes:
        self._refuse("reading")

    def read1(self, size: int = -1, /) -> bytes:
        self._refuse("reading")

    def readline(self, size: int | None = -1, /) -> bytes:
        self._refuse("reading")

    def peek(self, size: int = -1, /) -> bytes:
        self._refuse("reading")

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._refuse("reading")

    def write(self, data: Data) -> int:
        self._refuse("writing")

    def _refuse(self, purpose: str) -> NoReturn:
        self._check_open()
        raise io.UnsupportedOperation(f"the file is not open for {purpose}")

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")
