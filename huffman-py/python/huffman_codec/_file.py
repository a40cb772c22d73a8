"""`open`: its arguments, and the choice of a class for them."""

from __future__ import annotations

import io
import operator
import os
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, Unpack, overload

from . import _native
from ._binary import BinaryFile
from ._hint import ByteOrder, Element, Release
from ._padding import remove_padding
from ._reader import Reader, reader_of
from ._text import NonBlockingText
from ._writer import TextWriter, Writer


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes | None: ...


class _Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


class _Options(TypedDict, total=False):
    level: int
    element: Element | None
    byte_order: ByteOrder | None
    channels: int | None
    row_length: int | None
    readable_by: Release | None


_Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_Target: TypeAlias = _Path | _Readable | _Writable
_TextMode: TypeAlias = Literal["rt", "wt", "at", "xt"]

_MODES = [access + kind for access in "rwax" for kind in ("", "b", "t")]
# Our level for each of gzip's. Its -1 asks for the default, and its 0 for no compression.
_LEVELS = {-1: 2, 0: 1, 1: 1, 2: 2, **dict.fromkeys(range(3, 10), 3)}


@overload
def open(
    path: _Path | _Readable,
    mode: Literal["r", "rb"] = "rb",
    compresslevel: int | None = None,
    encoding: None = None,
    errors: None = None,
    newline: None = None,
    **options: Unpack[_Options],
) -> BinaryFile: ...
@overload
def open(
    path: _Path | _Writable,
    mode: Literal["w", "wb", "a", "ab", "x", "xb"],
    compresslevel: int | None = None,
    encoding: None = None,
    errors: None = None,
    newline: None = None,
    **options: Unpack[_Options],
) -> BinaryFile: ...
@overload
def open(
    path: _Target,
    mode: _TextMode,
    compresslevel: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> io.TextIOWrapper: ...
@overload
def open(
    path: _Target,
    mode: str,
    compresslevel: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> BinaryFile | io.TextIOWrapper: ...
@overload
def open(
    *,
    filename: _Target,
    mode: str = "rb",
    compresslevel: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[_Options],
) -> Any: ...  # noqa: ANN401
def open(
    path: _Target | None = None,
    mode: str = "rb",
    compresslevel: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    *,
    filename: _Target | None = None,
    **options: Unpack[_Options],
) -> BinaryFile | io.TextIOWrapper:
    """Open a compressed file, as `gzip.open` does.

    `path`, which gzip calls `filename`, may also be a binary file object, which is then not closed.
    `mode` is "r", "w", "a" or "x", followed by "t" for text. A file that is read can seek, and
    decodes only the blocks that are asked for.

    `compresslevel` is gzip's: 1, 2 and 3 are our levels, and 4 to 9 mean 3. The keyword `options`,
    `level` among them, are those of `compress`.
    """
    # Every argument is checked before a file is created or emptied.
    if (path is None) == (filename is None):
        raise TypeError("a path or a file is needed, as either path or filename")
    if mode not in _MODES:
        raise ValueError(f"mode must be r, w, a or x, with or without b or t, not {mode!r}")
    checked = _checked(compresslevel, options)
    text = mode.endswith("t")
    if text:
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)
    elif (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text mode only")

    target = filename if path is None else path
    file = _file_object(target, mode[0])
    owned = file is not target
    try:
        if mode[0] == "r":
            reader = reader_of(file, owned)
            wrapper = NonBlockingText if text and _may_pause(reader, file) else io.TextIOWrapper
            return wrapper(reader, encoding, errors, newline) if text else reader
        if mode[0] == "a":
            remove_padding(file)
        writer = Writer(file, owned, checked)
        return TextWriter(writer, encoding, errors, newline) if text else writer
    except BaseException:
        if owned:
            file.close()
        raise


def _checked(compresslevel: int | None, options: _Options) -> _native.Options:
    if unknown := options.keys() - _Options.__optional_keys__:
        raise TypeError(f"open() got an unexpected keyword argument {min(unknown)!r}")
    if compresslevel is not None and "level" in options:
        raise TypeError("give either level or compresslevel")
    level = _LEVELS.get(-1 if compresslevel is None else operator.index(compresslevel))
    if level is None:
        raise ValueError(f"compresslevel must be from -1 to 9, not {compresslevel}")
    options.setdefault("level", level)
    return _native.Options(**options)


def _file_object(target: object, access: str) -> Any:  # noqa: ANN401
    if isinstance(target, str | bytes | os.PathLike):
        return io.FileIO(os.fspath(target), access)
    if isinstance(target, io.TextIOBase):
        raise TypeError("the file must be opened in binary mode")
    if not hasattr(target, "read" if access == "r" else "write"):
        raise TypeError(f"a path or a file is needed, not {type(target).__name__}")
    return target


def _may_pause(reader: Reader, file: Any) -> bool:  # noqa: ANN401
    """Whether a read of `file` may end without data before the file has ended."""
    if reader.seekable():
        return False
    try:
        return not os.get_blocking(file.fileno())
    except (AttributeError, OSError):
        return True
