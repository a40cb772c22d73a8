"""The arrays to measure on."""

import csv
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def load(path: Path) -> Iterator[tuple[str, Array]]:
    """The array in a .npy file, or those that a .tsv file lists, in the machine's byte order.

    The list has the columns file, offset, type, channels and row. The files of `NAME.tsv` are in
    the folder `NAME`. The order is made native because pcodec takes no other.
    """
    found = _listed(path) if path.suffix == ".tsv" else [(path.name, np.load(path))]
    for name, array in found:
        yield name, np.ascontiguousarray(array, array.dtype.newbyteorder("="))


def _listed(path: Path) -> Iterator[tuple[str, Array]]:
    for entry in csv.DictReader(path.read_text().splitlines(), delimiter="\t"):
        try:
            dtype = np.dtype(entry["type"])
        except TypeError:
            print(f"left out {entry['file']}: NumPy has no {entry['type']}", file=sys.stderr)
            continue
        inner = [length for key in ("row", "channels") if (length := int(entry[key] or 1)) > 1]
        file = path.with_suffix("") / entry["file"]
        flat = np.fromfile(file, dtype, offset=int(entry["offset"]))
        # Padding at the end of a file need not be whole rows.
        yield entry["file"], flat[: flat.size - flat.size % math.prod(inner)].reshape(-1, *inner)
