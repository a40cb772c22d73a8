"""`write FOLDER` makes Zarr stores with the installed package, and `read FOLDER` checks them."""

import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np
import zarr

action, folder = sys.argv[1:]
field = np.sin(np.arange(120 * 150) / 70).reshape(120, 150) * 100 + 100

for zarr_format, level, dtype in itertools.product((2, 3), (1, 2, 3), ("u1", ">i2", "<f4", "<f8")):
    path = Path(folder, f"{zarr_format}-{level}-{dtype[-2:]}")
    data = field.round(2).astype(dtype)
    if action == "write":
        codecs = {
            2: {"id": "huffman", "level": level},
            3: {"name": "huffman", "configuration": {"level": level}},
        }
        settings: dict[str, Any] = {"zarr_format": zarr_format, "compressors": codecs[zarr_format]}
        zarr.create_array(path, data=data, chunks=(100, 100), **settings)
    else:
        store = zarr.open_array(path, mode="r+")
        assert np.array_equal(store[...], data), path
        # A store stays writable, and then holds chunks of both releases.
        store[:10, :10] = data[:10, :10] = 7
        assert np.array_equal(zarr.open_array(path, mode="r")[...], data), path
