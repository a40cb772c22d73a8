"""Loading: all tensors, one, or a slice of one."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any, Self

import numpy as np

from ._base import Base
from ._difference import Restored
from ._dtypes import Bytes, Cells, unpack
from ._file import AnyPath, File
from ._frameworks import framework_named
from ._header import Tensor
from ._slices import select
from ._threads import in_parallel

# Page faults take more of a load's time than decoding does, and NumPy asks for huge pages only for
# arrays of 4 MiB and up. So neighbouring tensors share an allocation of up to this many bytes. It
# is also the most that keeping one small tensor keeps alive.
_SLAB = 32 << 20
# About how many bytes a thread reads at a time. A block that two pieces share is decoded twice.
_PIECE = 4 << 20


def load_file(
    filename: AnyPath,
    framework: str = "numpy",
    device: object = "cpu",
    *,
    base: AnyPath | None = None,
) -> dict[str, Any]:
    """All the tensors of a safetensors file, compressed or plain, by name.

    The arguments are those of `safe_open`.
    """
    with safe_open(filename, framework, device, base=base) as file:
        return file.get_tensors()


class safe_open:  # noqa: N801 (the name is that of the safetensors package)
    """Open a safetensors file, compressed or plain, to read some of its tensors.

    `framework` is "numpy" or "pt", and `device` is where PyTorch puts the tensors. `base` is the
    base model of a file that was saved with one. A fault in either raises a `ValueError`.
    """

    def __init__(
        self,
        filename: AnyPath,
        framework: str = "numpy",
        device: object = "cpu",
        *,
        base: AnyPath | None = None,
    ) -> None:
        self._framework = framework_named(framework, device)
        file = File(filename)
        self._tensors, self._metadata = file.tensors, file.metadata
        self._content: File | Restored | None = file
        if file.manifest is not None:
            if base is None:
                cause = "it holds differences from a base model, so give that as base="
                raise ValueError(f"{file.path}: the base is missing: {cause}")
            self._content = Restored(file, file.manifest, Base(base))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        # The files close when the last read that is under way lets go of them.
        self._content = None

    def keys(self) -> list[str]:
        """The names of the tensors, sorted."""
        return sorted(self._tensors)

    def offset_keys(self) -> list[str]:
        """The names of the tensors, in the order of the file."""
        return list(self._tensors)

    def metadata(self) -> dict[str, str] | None:
        return None if self._metadata is None else dict(self._metadata)

    def get_tensor(self, name: str) -> Any:  # noqa: ANN401
        """One tensor, for which only the blocks that it lies in are decoded."""
        return self._load([self._tensor(name)])[name]

    def get_tensors(self) -> dict[str, Any]:
        """All tensors by name. It checks all of a base, and not just the parts that it needs."""
        if isinstance(self._content, Restored):
            self._content.pairing.check_unused()
        return self._load(self._tensors.values())

    def get_slice(self, name: str) -> "Slice":
        """A stand-in for a tensor. Slicing it decodes only the blocks that the result lies in."""
        return Slice(self, self._tensor(name))

    def _tensor(self, name: str) -> Tensor:
        if name not in self._tensors:
            raise KeyError(f"there is no tensor named {name!r}")
        return self._tensors[name]

    def _load(self, tensors: Iterable[Tensor]) -> dict[str, Any]:
        """`tensors` are consecutive in the file."""
        slabs = list(_slabs(map(self._framework.view, tensors)))
        loaded = {}
        contents = self._read([range(slab[0].start, slab[-1].end) for slab in slabs])
        for slab, content in zip(slabs, contents, strict=True):
            origin = slab[0].start
            for name, dtype, shape, start, end in slab:
                cells = unpack(content[start - origin : end - origin], dtype)
                loaded[name] = self._framework.wrap(cells.reshape(shape), dtype)
        return loaded

    def _index(self, tensor: Tensor, index: object) -> Any:  # noqa: ANN401
        tensor = self._framework.view(tensor)
        selected = select(tensor, index, partial(self._read_elements, tensor))
        # PyTorch has no negative strides, even along an axis of one element.
        cells = np.asarray(selected)
        if not cells.flags.c_contiguous or min(cells.strides, default=0) < 0:
            cells = cells.copy()
        result = self._framework.wrap(cells, tensor.dtype)
        return result[()] if isinstance(selected, np.generic) else result

    def _read_elements(self, tensor: Tensor, first: int, count: int) -> Cells:
        """Packed elements are read in whole groups, and trimmed afterwards."""
        dtype = tensor.dtype
        before, after = first % dtype.group, -(first + count) % dtype.group
        start = tensor.start + (first - before) * dtype.bits // 8
        end = tensor.start + (first + count + after) * dtype.bits // 8
        [stored] = self._read([range(start, end)])
        return unpack(stored, dtype)[before : before + count]

    def _read(self, spans: list[range]) -> list[Bytes]:
        """The content at each span of positions, in a new array."""
        content = self._content
        if content is None:
            raise ValueError("the file is closed")
        arrays = [np.empty(span.stop - span.start, np.uint8) for span in spans]
        jobs = []
        for span, array in zip(spans, arrays, strict=True):
            cuts = [span.start, *map(content.cut_before, span[_PIECE::_PIECE]), span.stop]
            for start, end in pairwise(cuts):
                piece = array[start - span.start : end - span.start]
                jobs.append(partial(content.readinto, start, piece))
        in_parallel(jobs)
        return arrays


class Slice:
    """What `safe_open.get_slice` returns. It is indexed as a NumPy array is."""

    def __init__(self, file: safe_open, tensor: Tensor) -> None:
        self._file = file
        self._tensor = tensor

    def get_shape(self) -> list[int]:
        return list(self._tensor.shape)

    def get_dtype(self) -> str:
        """The type as the header has it, such as "BF16"."""
        return self._tensor.dtype.name

    def __getitem__(self, index: object) -> Any:  # noqa: ANN401
        return self._file._index(self._tensor, index)


def _slabs(tensors: Iterable[Tensor]) -> Iterator[list[Tensor]]:
    """Cuts consecutive tensors into runs that can lie in one allocation, each one aligned."""
    slab: list[Tensor] = []
    for tensor in tensors:
        if slab:
            origin = slab[0].start
            misaligned = (tensor.start - origin) % tensor.dtype.cell.itemsize
            # A packed tensor is copied out, and its bytes should not then stay alive.
            packed = (tensor.dtype.bits < 8) != (slab[0].dtype.bits < 8)
            if misaligned or packed or tensor.end - origin > _SLAB:
                yield slab
                slab = []
        slab.append(tensor)
    if slab:
        yield slab
