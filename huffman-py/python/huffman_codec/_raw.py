"""The `raw` of a file that is read."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from ._content import Content

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer


class Raw(io.RawIOBase):
    """Shows a `Content` to the user, and raises the exceptions that it holds back."""

    mode = "rb"

    def __init__(self, content: Content) -> None:
        self._content = content
        # Whether the user has gone past the buffered reader, whose bytes then belong elsewhere.
        self.has_moved = False

    @property
    def name(self) -> Any:  # noqa: ANN401
        return self._content.name

    @property
    def closed(self) -> bool:
        return self._content.closed

    def readable(self) -> bool:
        return True

    def readinto(self, out: WriteableBuffer) -> int | None:
        length = self._move().readinto(out)
        if failure := self._content.take_failure():
            raise failure
        return length

    def readall(self) -> bytes:
        whole = self._move().readall()
        failure = self._content.take_failure()
        if failure and not (whole and isinstance(failure, BlockingIOError)):
            self._content.unread(whole)
            raise failure
        return whole

    def seekable(self) -> bool:
        return self._content.seekable()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._move().seek(offset, whence)

    def tell(self) -> int:
        return self._content.tell()

    def flush(self) -> None:
        self._content.flush()

    def close(self) -> None:
        self._content.close()

    def _move(self) -> Content:
        self._content.check_open()
        self.has_moved = True
        return self._content

    def __del__(self) -> None:
        """Closes nothing: the content closes itself when its last user is gone."""
