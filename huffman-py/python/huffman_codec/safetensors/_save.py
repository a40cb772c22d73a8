"""Saving. Each chunk of each tensor is a frame of its own, so that it can have its own hint."""

import os
import stat
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from .._frame import compress
from .._native import subtract
from ._base import CHUNK, Base, chunks
from ._difference import Pairing
from ._dtypes import DTYPES, Bytes
from ._file import AnyPath
from ._frameworks import Given
from ._header import write_header
from ._matching import difference_hint, match
from ._threads import in_parallel, thread_count

# How many chunks each thread compresses between two writes.
_CHUNKS_PER_THREAD = 4


def save_file(
    tensors: Mapping[str, Any],
    filename: AnyPath,
    metadata: Mapping[str, str] | None = None,
    *,
    base: AnyPath | None = None,
    level: int = 2,
) -> None:
    """Save NumPy arrays or PyTorch tensors as a compressed safetensors file.

    Given `base`, the model that they were fine-tuned from, save their differences from it. The file
    then loads only with that base. It is a safetensors file, compressed or plain, the index of a
    model in shards, or the folder of either. `level` is that of `compress`.

    A file that has the name already is replaced only once the new one is whole.
    """
    path = Path(os.fsdecode(filename))
    ranks = {dtype: rank for rank, dtype in enumerate(DTYPES.values())}
    given = [Given.checked(name, value) for name, value in tensors.items()]
    given.sort(key=lambda tensor: (ranks[tensor.dtype], tensor.name))
    head = write_header([(tensor.name, tensor.dtype, tensor.shape) for tensor in given], metadata)
    pairing = None
    if base is not None:
        pairing = _pair(given, Base(base), path)
        head = pairing.preamble() + head
    first_frame = compress(head, level)
    jobs = _jobs(given, pairing, level)
    with _replacing(path) as file:
        file.write(first_frame)
        while batch := list(islice(jobs, _CHUNKS_PER_THREAD * thread_count())):
            file.writelines(in_parallel(batch))


def _pair(given: Sequence[Given], base: Base, target: Path) -> Pairing:
    if target.exists() and any(map(target.samefile, base.paths)):
        raise ValueError(
            f"{target} is part of the base, without which the file could not be loaded"
        )
    return Pairing(base, match(given, base), base.checksums(list(base.tensors)))


def _jobs(
    given: Sequence[Given], pairing: Pairing | None, level: int
) -> Iterator[Callable[[], bytes]]:
    """A job for each frame. A tensor that has to be copied is copied when its turn comes."""
    for tensor in given:
        stored, hint = tensor.stored(), tensor.hint()._asdict()
        for offset in chunks(stored.size):
            chunk = stored[offset : offset + CHUNK]
            if pairing is not None and tensor.name in pairing.sources:
                yield partial(_difference_frame, tensor, offset, chunk, pairing, level)
            else:
                yield partial(compress, chunk, level, **hint)


def _difference_frame(
    tensor: Given, offset: int, chunk: Bytes, pairing: Pairing, level: int
) -> bytes:
    dtype, base = tensor.dtype, pairing.base_chunk(tensor.name, offset)
    differences = subtract(chunk.tobytes(), base, dtype.number_size, dtype.exponent_bits)
    return compress(differences, level, **difference_hint(dtype)._asdict())


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place and the permissions of `path` if the `with` ends well."""
    old_mode = path.stat().st_mode if path.exists() else None
    if old_mode is not None and not stat.S_ISREG(old_mode):
        # A pipe or a device is written to, and a folder is refused.
        with path.open("wb") as file:
            yield file
        return
    mode = 0o666 if old_mode is None else old_mode & 0o777
    temporary = path.with_name(f".huffman-{os.urandom(8).hex()}")
    try:
        with open(temporary, "xb", opener=partial(os.open, mode=mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old_mode is not None:
            temporary.chmod(mode)  # The umask may have cleared some of it.
        temporary.replace(path)
    except BaseException as error:
        temporary.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.filename == str(temporary):
            error.filename = str(path)
        raise
