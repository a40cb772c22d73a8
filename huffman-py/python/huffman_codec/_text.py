"""Text from a file that may have no data yet."""

from __future__ import annotations

import codecs
import io
import re
import sys
from typing import Any

from ._reader import Reader

# By the argument `newline`. With `None`, the decoder has made every ending a line feed.
_LINE_ENDINGS = {None: "\n", "": "\r\n?|\n"}


class NonBlockingText(io.TextIOWrapper):
    """Reads by the rules of `Reader`, where the inherited methods would lose text.

    They drop what they have gathered when a read raises an exception, and take a pause inside a
    character or a CRLF for the end of the file.
    """

    def __init__(
        self, buffer: Reader, encoding: str | None, errors: str | None, newline: str | None
    ) -> None:
        super().__init__(buffer, encoding, errors, newline)
        self._reader, self._newline = buffer, newline
        self._decoder: codecs.IncrementalDecoder | io.IncrementalNewlineDecoder | None = None
        # Decoded text, of which the part from `_start` is unread.
        self._text, self._start = "", 0

    @property
    def newlines(self) -> Any:  # type: ignore[override]  # noqa: ANN401
        return getattr(self._decoder, "newlines", None)

    def reconfigure(self, **settings: Any) -> None:  # noqa: ANN401
        changes = "newline" in settings or settings.get("encoding") or settings.get("errors")
        if changes and self._holds_input():
            raise io.UnsupportedOperation("the decoding cannot change after the first read")
        super().reconfigure(**settings)
        if changes:
            self._decoder, self._newline = None, settings.get("newline", self._newline)

    def read(self, size: int | None = -1, /) -> str:
        limit = self._limit(size)
        try:
            while self._unread() < limit and self._decode_more():
                pass
        except BlockingIOError:
            if not self._unread():
                raise
        return self._take(limit)

    def readline(self, size: int | None = -1, /) -> str:  # type: ignore[override]
        limit = self._limit(size)
        ending = re.compile(_LINE_ENDINGS.get(self._newline) or str(self._newline))
        while not (found := ending.search(self._text, self._start)):
            if self._unread() >= limit or not self._decode_more():
                return self._take(limit)
        return self._take(min(limit, found.end() - self._start))

    def readlines(self, hint: int | None = -1, /) -> list[str]:  # type: ignore[override]
        lines: list[str] = []
        left = self._limit(hint or None)
        try:
            while left >= 0 and (line := self.readline()):
                lines.append(line)
                left -= len(line)
        except BaseException as failure:
            if not (lines and isinstance(failure, BlockingIOError)):
                self._text, self._start = "".join(lines) + self._text[self._start :], 0
                raise
        return lines

    def _limit(self, size: int | None) -> int:
        if self.closed:  # A detached file raises here too.
            raise ValueError("I/O operation on closed file")
        return sys.maxsize if size is None or size < 0 else size

    def _holds_input(self) -> bool:
        """Whether any text is unread, or the decoder has half of a character or of a CRLF."""
        pending, flags = self._decoder.getstate() if self._decoder else (b"", 0)
        return bool(self._unread() or pending or (not self._newline and flags & 1))

    def _unread(self) -> int:
        return len(self._text) - self._start

    def _take(self, limit: int) -> str:
        taken = self._text[self._start : self._start + limit]
        self._start += len(taken)
        return taken

    def _decode_more(self) -> bool:
        """Returns `False` at the end of the file."""
        if self._decoder is None:
            self._decoder = codecs.getincrementaldecoder(self.encoding)(self.errors or "strict")
            if not self._newline:
                self._decoder = io.IncrementalNewlineDecoder(self._decoder, self._newline is None)
        # Asking for as much again as is held keeps the time of a long read linear.
        read = self._reader.read if self._unread() > io.DEFAULT_BUFFER_SIZE else self._reader.read1
        data = read(max(self._unread(), io.DEFAULT_BUFFER_SIZE))
        more = self._decoder.decode(data, final=not data)
        self._text, self._start = self._text[self._start :] + more, 0
        return bool(data or more)
