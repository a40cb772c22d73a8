"""An open file of tensors, plain or compressed."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from .._native import Content, Error, NewerVersionError
from . import _json
from ._dtypes import Bytes
from ._header import read_header

AnyPath: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

# A difference file begins with this, whose last byte is its version. A loader that takes it for the
# length of a header finds that far too long, and so never takes differences for weights.
DIFFERENCE_MAGIC = b"HUFDIFF\x01"


class File:
    """Its header has been checked. Any number of threads may read it at once."""

    def __init__(self, path: AnyPath) -> None:
        self.path = os.fsdecode(path)
        with naming(self.path):
            self._content = open_content(self.path)
            self.manifest, position = _read_manifest(self._content)
            self.tensors, self.metadata = read_header(self._content, position)

    def cut_before(self, position: int) -> int:
        """Where to split a long read, near `position`. Blocks are small, so any place will do."""
        return position

    def read(self, position: int, length: int) -> bytes:
        with naming(self.path):
            return self._content.read(position, length)

    def readinto(self, position: int, out: Bytes) -> None:
        with naming(self.path):
            self._content.readinto(position, out.data)


def open_content(path: str) -> Content:
    mode = os.stat(path).st_mode  # noqa: PTH116 (a Path would drop a trailing slash)
    if stat.S_ISDIR(mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if not stat.S_ISREG(mode):
        raise ValueError("it is not a regular file, and tensors are read out of order")
    return Content(path)


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Puts `path` before the message of an error in a file's content, since a load has several."""
    try:
        yield
    except ValueError as error:
        kind = type(error) if isinstance(error, Error) else ValueError
        raise kind(f"{path}: {error}") from None


def _read_manifest(content: Content) -> tuple[dict[str, Any] | None, int]:
    """What a difference file has before its header, and the position of the header."""
    magic = content.read(0, min(content.size, len(DIFFERENCE_MAGIC)))
    if magic[:-1] != DIFFERENCE_MAGIC[:-1]:
        return None, 0
    if magic != DIFFERENCE_MAGIC:
        raise NewerVersionError(
            f"written by a newer version: a difference file of kind {magic[-1]}"
        )
    return _json.read_framed(content, len(magic), "the manifest")
