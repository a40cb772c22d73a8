"""Whole frames, from one buffer to another."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, overload

from . import _native
from ._buffer import is_numpy, readable, writable
from ._hint import ByteOrder, Element, Hint, Release, hint_of

if TYPE_CHECKING:
    from ._buffer import Data

# From this many bytes on, a frame is built where it stays. A shorter one is built apart and copied,
# which is faster, since the allocator then serves both places from memory that it has used before.
_LARGE = 16 << 20


def compress(
    data: Data,
    level: int = 2,
    threads: int = 1,
    *,
    element: Element | None = None,
    byte_order: ByteOrder | None = None,
    channels: int | None = None,
    row_length: int | None = None,
    readable_by: Release | None = None,
) -> bytes:
    """Compress the bytes of any buffer, in C order, as one frame.

    `level` is 1 (fastest), 2 or 3 (smallest). Up to `threads` threads are used, or one for each
    core if it is 0; the result does not depend on how many.

    An array's type, byte order and shape are a hint to the encoder, and are not stored. Giving
    `element` sets that hint aside, and `byte_order`, `channels` and `row_length` each replace their
    part of it. A wrong hint costs only size. `readable_by` names the oldest release to write for.
    """
    hint = hint_of(data) if element is None else Hint(element)
    options = _native.Options(
        level,
        hint.element,
        hint.byte_order if byte_order is None else byte_order,
        hint.channels if channels is None else channels,
        hint.row_length if row_length is None else row_length,
        readable_by,
    )
    with readable(data) as content:
        if len(content) < _LARGE:
            return _native.compress(content, options, threads)
        return _compress_in_place(content, options, threads)


def _compress_in_place(content: memoryview, options: _native.Options, threads: int) -> bytes:
    # The stable ABI cannot shorten a `bytes`, but a `BytesIO` that is its only owner can. It lends
    # out and returns that same object, whose pages take no memory until they are written.
    frame = io.BytesIO(bytes(_native.compress_bound(len(content), options)))
    with frame.getbuffer() as room:
        length = _native.compress_into(content, room, options, threads)
    frame.truncate(length)
    return frame.getvalue()


@overload
def decompress(
    data: Data, out: None = None, max_size: int | None = None, *, threads: int = 1
) -> bytes: ...
@overload
def decompress(data: Data, out: Data, max_size: int | None = None, *, threads: int = 1) -> int: ...
def decompress(
    data: Data, out: Data | None = None, max_size: int | None = None, *, threads: int = 1
) -> bytes | int:
    """Return the content of one or more joined frames.

    Given `out`, a writable buffer, put the content at its start in C order, and return the
    content's length in bytes instead. `threads` is as in `compress`.

    Input that does not decode raises a subclass of `Error`. So does content that is longer than
    `out` or than `max_size` bytes, before any of it is decoded. Give one of the two if the input
    is not trusted: a dozen bytes of it can stand for a mebibyte.
    """
    if is_numpy(out) and not out.flags.c_contiguous:
        if not out.flags.writeable:
            raise TypeError("out is read-only")
        contiguous = out.copy("C")
        length = decompress(data, contiguous, max_size, threads=threads)
        out[...] = contiguous
        return length
    with readable(data) as frames:
        if out is None:
            return _native.decompress(frames, max_size, threads)
        with writable(out) as room:
            return _native.decompress_into(frames, room, max_size, threads)
