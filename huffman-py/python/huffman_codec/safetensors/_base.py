"""A base model: one file, or the shards that an index lists."""

import os
from functools import partial
from pathlib import Path

from .._native import checksum
from . import _json
from ._file import AnyPath, File, naming, open_content
from ._header import Tensor, is_text_mapping
from ._threads import in_parallel

# Tensors are identified, and their differences taken, in chunks of this many bytes. It is part of
# the format.
CHUNK = 1 << 20

_SUFFIX = ".huf"
# What a folder is searched for, in this order.
_USUAL_NAMES = ["model.safetensors", "model.safetensors.index.json"]


class MissingBaseError(FileNotFoundError, ValueError):
    """A missing base is as much a wrong argument as a wrong base is."""


class Base:
    def __init__(self, path: AnyPath) -> None:
        self.path = os.fsdecode(path)
        given = Path(self.path)
        found = _find(given, _USUAL_NAMES) if given.is_dir() else given
        if found is None or not found.exists():
            raise MissingBaseError(f"the base is missing: there is no model at {self.path}")
        self.paths = [found]
        """Every file that it consists of."""
        if found.name.removesuffix(_SUFFIX).endswith(".json"):
            self._files = self._open_shards(found)
        else:
            file = _open_weights(found)
            self._files = dict.fromkeys(file.tensors, file)
        self.tensors = {name: file.tensors[name] for name, file in sorted(self._files.items())}

    def read(self, tensor: Tensor, offset: int, length: int = CHUNK) -> bytes:
        """Up to `length` bytes of `tensor`, from `offset` within it."""
        file = self._files[tensor.name]
        return file.read(tensor.start + offset, min(length, tensor.size - offset))

    def checksums(self, names: list[str]) -> dict[str, list[int]]:
        """That of each chunk of each tensor named."""
        tensors = [self.tensors[name] for name in names]
        jobs = [partial(self._checksum, t, offset) for t in tensors for offset in chunks(t.size)]
        sums = iter(in_parallel(jobs))
        return {tensor.name: [next(sums) for _ in chunks(tensor.size)] for tensor in tensors}

    def _checksum(self, tensor: Tensor, offset: int) -> int:
        return checksum(self.read(tensor, offset))

    def _open_shards(self, index: Path) -> dict[str, File]:
        """The shard of each tensor. Whatever else a shard holds is no part of the model."""
        with naming(str(index)):
            content = open_content(str(index))
            shard_names = _json.read(content, 0, content.size, "the index").get("weight_map", 0)
            if not is_text_mapping(shard_names):
                raise ValueError("the index has no weight_map from tensors to files")
        shards = {}
        for name in dict.fromkeys(shard_names.values()):
            path = _find(index.parent, [name])
            if path is None:
                raise MissingBaseError(f"{index}: the base's shard {name!r} is missing")
            self.paths.append(path)
            shards[name] = _open_weights(path)
        for tensor, name in shard_names.items():
            if tensor not in shards[name].tensors:
                raise ValueError(f"{index}: the base's shard {name!r} has no tensor {tensor!r}")
        return {tensor: shards[name] for tensor, name in shard_names.items()}


def chunks(size: int) -> range:
    """The offset of each chunk in a tensor of `size` bytes."""
    return range(0, size, CHUNK)


def _find(folder: Path, names: list[str]) -> Path | None:
    """The first that exists, as it is or as the command names it when it compresses it."""
    paths = (folder / f"{name}{suffix}" for name in names for suffix in ("", _SUFFIX))
    return next(filter(Path.exists, paths), None)


def _open_weights(path: Path) -> File:
    try:
        file = File(path)
    except ValueError as error:
        raise type(error)(f"the base cannot be read: {error}") from None
    if file.manifest is not None:
        raise ValueError(f"{path} cannot be a base: it is itself a difference from one")
    return file
