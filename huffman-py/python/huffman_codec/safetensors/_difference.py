"""Reads a difference file, as `docs/models.md` specifies it, and writes its manifest."""

import bisect
import re
from typing import Any

import numpy as np

from .._native import add, checksum
from . import _json
from ._base import CHUNK, Base, chunks
from ._dtypes import Bytes
from ._file import DIFFERENCE_MAGIC, File, naming
from ._header import Tensor, is_text_mapping

_CHECKSUM = re.compile("[0-9a-f]{16}")


class Pairing:
    """Which tensor of a base each difference is from, and the checksums of all of that base."""

    def __init__(self, base: Base, sources: dict[str, str], sums: dict[str, list[int]]) -> None:
        self.base = base
        self.sources = sources
        self._sums = sums

    def base_chunk(self, name: str, offset: int) -> bytes:
        """The chunk of the base that stands for the one at `offset` in the tensor `name`.

        The very bytes that are returned have been checked, so the base may even change meanwhile.
        """
        source = self.sources[name]
        chunk = self.base.read(self.base.tensors[source], offset)
        if checksum(chunk) != self._sums[source][offset // CHUNK]:
            raise _wrong(self.base, f"its tensor {source!r} has other values")
        return chunk

    def check_unused(self) -> None:
        """Checks the tensors of the base that no difference is from."""
        unused = sorted(self.base.tensors.keys() - self.sources.values())
        for name, sums in self.base.checksums(unused).items():
            if sums != self._sums[name]:
                raise _wrong(self.base, f"its tensor {name!r} has other values")

    def preamble(self) -> bytes:
        """All that a difference file has before its header."""
        listed = {
            name: {
                "dtype": tensor.dtype.name,
                "shape": tensor.shape,
                "checksums": [f"{value:016x}" for value in self._sums[name]],
            }
            for name, tensor in self.base.tensors.items()
        }
        manifest = {"base": listed, "differences": self.sources}
        return DIFFERENCE_MAGIC + _json.framed(manifest, "the manifest")


class Restored:
    """A difference file's content with weights in place of the differences."""

    def __init__(self, file: File, manifest: dict[str, Any], base: Base) -> None:
        self.pairing = _pairing(file, manifest, base)
        self._file = file
        self._tensors = list(file.tensors.values())
        self._ends = [tensor.end for tensor in self._tensors]
        # The position and the bytes of the last chunk restored. A slice may read one many times.
        self._last: tuple[int, Bytes] = (-1, np.empty(0, np.uint8))

    def cut_before(self, position: int) -> int:
        """The start of the chunk at `position`. Reads that meet there restore nothing twice."""
        return position - (position - self._tensor_at(position).start) % CHUNK

    def readinto(self, position: int, out: Bytes) -> None:
        while out.size:
            tensor, start = self._tensor_at(position), self.cut_before(position)
            end = min(start + CHUNK, tensor.end)
            part, out = out[: end - position], out[end - position :]
            if tensor.name not in self.pairing.sources:
                self._file.readinto(position, part)
            elif part.size == end - start:
                self._restore(tensor, start, part)
            else:
                part[:] = self._chunk(tensor, start, end)[position - start :][: part.size]
            position = end

    def _tensor_at(self, position: int) -> Tensor:
        return self._tensors[bisect.bisect_right(self._ends, position)]

    def _chunk(self, tensor: Tensor, start: int, end: int) -> Bytes:
        last_start, chunk = self._last
        if start != last_start:
            chunk = np.empty(end - start, np.uint8)
            self._restore(tensor, start, chunk)
            self._last = (start, chunk)
        return chunk

    def _restore(self, tensor: Tensor, start: int, chunk: Bytes) -> None:
        base = self.pairing.base_chunk(tensor.name, start - tensor.start)
        differences = self._file.read(start, chunk.size)
        add(differences, base, tensor.dtype.number_size, tensor.dtype.exponent_bits, chunk.data)


def _pairing(file: File, manifest: dict[str, Any], base: Base) -> Pairing:
    """Holds `manifest` to the header of `file`, and `base` to it in all but its values."""
    listed, sources = manifest.get("base"), manifest.get("differences", 0)
    with naming(file.path):
        if not (isinstance(listed, dict) and all(map(_is_entry, listed.values()))):
            raise ValueError("the manifest does not list the base's tensors")
        if not is_text_mapping(sources):
            raise ValueError("the manifest does not list the differences")
        for name, source in sources.items():
            if not (name in file.tensors and _describes(listed.get(source), file.tensors[name])):
                raise ValueError(f"the manifest pairs {name!r} with {source!r}, which is no match")
    if lacking := listed.keys() - base.tensors.keys():
        raise _wrong(base, f"it has no tensor {min(lacking)!r}")
    for name, tensor in base.tensors.items():
        if name not in listed:
            raise _wrong(base, f"it has a tensor {name!r}, which the right one has not")
        if not _describes(listed[name], tensor):
            raise _wrong(base, f"its tensor {name!r} has another type or shape")
    sums = {name: [int(text, 16) for text in entry["checksums"]] for name, entry in listed.items()}
    return Pairing(base, sources, sums)


def _is_entry(entry: object) -> bool:
    sums = entry.get("checksums") if isinstance(entry, dict) else None
    return isinstance(sums, list) and all(
        isinstance(text, str) and _CHECKSUM.fullmatch(text) for text in sums
    )


def _describes(entry: dict[str, Any] | None, tensor: Tensor) -> bool:
    return (
        entry is not None
        and (entry.get("dtype"), entry.get("shape")) == (tensor.dtype.name, list(tensor.shape))
        and len(entry["checksums"]) == len(chunks(tensor.size))
    )


def _wrong(base: Base, cause: str) -> ValueError:
    return ValueError(f"{base.path} is the wrong base: {cause}")
