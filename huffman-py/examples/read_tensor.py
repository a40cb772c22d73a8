"""Reads one tensor from a compressed .safetensors file, and decodes only the blocks that it is in.

    huffman compress model.safetensors
    python read_tensor.py model.safetensors.huf          # lists the tensors
    python read_tensor.py model.safetensors.huf NAME     # prints one

A .safetensors file is the length of a header in 8 bytes, that header in JSON, and the tensors.
"""

import argparse
import io
import json
import math
import sys
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

import huffman_codec

MAX_HEADER_LENGTH = 100_000_000
NUMPY_TYPES = {
    "BOOL": "?",
    "C64": "<c8",
    **{f"U{8 * size}": f"<u{size}" for size in (1, 2, 4, 8)},
    **{f"I{8 * size}": f"<i{size}" for size in (1, 2, 4, 8)},
    **{f"F{8 * size}": f"<f{size}" for size in (2, 4, 8)},
}
ADDED_TYPES = {"BF16": "bfloat16", "F8_E4M3": "float8_e4m3fn", "F8_E5M2": "float8_e5m2"}


def read_header(file: BinaryIO) -> dict[str, Any]:
    """Each tensor's entry by name. It leaves `file` where the tensors begin."""
    length = int.from_bytes(file.read(8), "little")
    if length > MAX_HEADER_LENGTH or not (text := file.read(length)).startswith(b"{"):
        raise ValueError("the content is not in safetensors format")
    header: dict[str, Any] = json.loads(text)
    header.pop("__metadata__", None)
    return header


def dtype_of(name: str) -> np.dtype[Any]:
    if name in ADDED_TYPES:
        import ml_dtypes  # Only these types need it.

        added: type[np.generic] = getattr(ml_dtypes, ADDED_TYPES[name])
        return np.dtype(added)
    if name not in NUMPY_TYPES:
        raise ValueError(f"NumPy has no type for {name!r}")
    return np.dtype(NUMPY_TYPES[name])


def read_tensor(path: Path, name: str) -> NDArray[Any]:
    with huffman_codec.open(path) as file:
        entry = read_header(file).get(name)
        if entry is None:
            raise ValueError(f"there is no tensor named {name!r}")
        dtype = dtype_of(entry["dtype"])
        start, end = entry["data_offsets"]
        if start < 0 or end - start != math.prod(entry["shape"]) * dtype.itemsize:
            raise ValueError(f"the place of {name!r} does not match its shape")
        content = np.empty(end - start, np.uint8)
        file.seek(start, io.SEEK_CUR)
        if file.readinto(content.data) != content.size:
            raise ValueError(f"the content ends inside {name!r}")
    return content.view(dtype).reshape(entry["shape"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=Path)
    parser.add_argument("name", nargs="?")
    arguments = parser.parse_args()
    try:
        if arguments.name is not None:
            print(read_tensor(arguments.file, arguments.name))
            return
        with huffman_codec.open(arguments.file) as file:
            for name, entry in read_header(file).items():
                print((name, entry["dtype"], entry["shape"]))
    except (OSError, ValueError) as error:
        sys.exit(f"{arguments.file}: {error}")


if __name__ == "__main__":
    main()
