"""Removes the zeros after a file's last frame, which readers allow only at the very end."""

from __future__ import annotations

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import Any

from . import _native
from ._source import Source, is_seekable

_CHUNK = 1 << 20


def remove_padding(file: Any) -> None:  # noqa: ANN401
    """Cuts `file` after its last frame, if it stands at its end and only zeros come between.

    Any other file is left as it is, and so is one that cannot be read or cut.
    """
    if not (is_seekable(file) and all(hasattr(file, name) for name in ("tell", "truncate"))):
        return
    if not (length := file.tell()):
        return
    with _for_reading(file) as readable:
        start = readable and _start_of_padding(readable, length)
    if start:
        file.truncate(start)
        file.seek(start)


@contextlib.contextmanager
def _for_reading(file: Any) -> Iterator[Any]:  # noqa: ANN401
    """`file` itself, whose position is restored, or else a second opening of it, or else `None`."""
    if hasattr(file, "readable") and file.readable():
        position = file.tell()
        try:
            yield file
        finally:
            file.seek(position)
        return
    with contextlib.ExitStack() as stack:
        second = None
        with contextlib.suppress(AttributeError, OSError):
            file.flush()
            second = stack.enter_context(_reopened(file))
        yield second


def _reopened(file: Any) -> io.FileIO:  # noqa: ANN401
    """By its descriptor where the system allows that, since a name may be missing or outdated."""
    descriptor = file.fileno()
    name = f"/proc/self/fd/{descriptor}" if sys.platform == "linux" else file.name
    if isinstance(name, int) or not os.path.samestat(os.stat(name), os.fstat(descriptor)):  # noqa: PTH116
        raise FileNotFoundError(name)
    return io.FileIO(name)


def _start_of_padding(file: Any, length: int) -> int:  # noqa: ANN401
    """The offset of the zeros that end `file`, or 0 unless it is frames and zeros of `length`."""
    file.seek(length - 1)
    if file.read(2) != b"\0":
        return 0
    # A frame may itself end in zeros, so only a walk over the blocks can tell where it does.
    file.seek(0)
    source = Source(file, _native.Decoder(ignore_trailing_zeros=False))
    try:
        start = source.run(source.decoder.trailing_offset)
    except _native.Error:
        return 0
    file.seek(start)
    while start and (chunk := file.read(_CHUNK)):
        if chunk.count(0) < len(chunk):
            return 0
    return start
