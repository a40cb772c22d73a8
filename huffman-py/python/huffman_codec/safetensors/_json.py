"""JSON after its length in 8 bytes, as a safetensors file begins, and read strictly."""

import json
from collections import Counter
from typing import Any, NoReturn

from .._native import Content

LENGTH_SIZE = 8
# The limit of the safetensors specification, in bytes.
MAX_LENGTH = 100_000_000
# Longer text is read only if this many bytes at its start could be the start of a JSON object.
_TRIAL_LENGTH = 1 << 16
# More characters than any number, keyword or escape has that a cut may split.
_TOKEN_LENGTH = 64


def framed(document: dict[str, Any], what: str) -> bytes:
    """`document` after its length. Spaces pad it, so that what follows is aligned to 8 bytes."""
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 8)
    _check_length(len(text), what)
    return len(text).to_bytes(LENGTH_SIZE, "little") + text


def read_framed(content: Content, position: int, what: str) -> tuple[dict[str, Any], int]:
    """The object whose length stands at `position`, and the position after it."""
    start = position + LENGTH_SIZE
    if content.size < start:
        raise ValueError(f"the file is too short to hold {what}")
    length = int.from_bytes(content.read(position, LENGTH_SIZE), "little")
    _check_length(length, what)
    if length > content.size - start:
        raise ValueError(f"{what} claims {length} bytes, more than the file holds")
    return read(content, start, length, what), start + length


def read(content: Content, start: int, length: int, what: str) -> dict[str, Any]:
    """The object in `length` bytes from `start`. Errors call it `what`."""
    _check_length(length, what)
    if length > _TRIAL_LENGTH:
        _check_start(content.read(start, _TRIAL_LENGTH).decode(errors="replace"), what)
    try:
        text = content.read(start, length).decode()
        # The hook for integers is slow, and only a minus sign makes it matter.
        signed = "-0" in text
        document = json.loads(
            text,
            object_pairs_hook=_without_repeats,
            parse_constant=_refuse_constant,
            parse_int=_integer if signed else None,
        )
        if "\\ud" in text or "\\uD" in text:
            # This fails on an escape of half a surrogate pair.
            json.dumps(document, ensure_ascii=False).encode()
    except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
        raise ValueError(f"{what} is not JSON: {error}") from None
    if not isinstance(document, dict):
        raise ValueError(f"{what} is not a JSON object")
    return document


def _check_length(length: int, what: str) -> None:
    if length > MAX_LENGTH:
        raise ValueError(f"{what} is too long: {length} bytes, where the limit is {MAX_LENGTH}")


def _check_start(text: str, what: str) -> None:
    """Refuses `text` for any fault that its being cut short does not explain."""
    if text.lstrip()[:1] not in "{":
        raise ValueError(f"{what} is not a JSON object")
    try:
        json.loads(text)
    except RecursionError as error:
        raise ValueError(f"{what} is not JSON: {error}") from None
    except json.JSONDecodeError as error:
        if error.pos < len(text) - _TOKEN_LENGTH and not error.msg.startswith("Unterminated"):
            raise ValueError(f"{what} is not JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f"the name {name!r} stands twice")
    return members


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not JSON")


def _integer(digits: str) -> float:
    """Keeps -0 from passing for a length, which it does not in `safetensors`."""
    return -0.0 if digits == "-0" else int(digits)
