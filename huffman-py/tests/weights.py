"""What the tests of `huffman_codec.safetensors` share."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import ml_dtypes
import numpy as np
from numpy.typing import DTypeLike, NDArray

Tensors: TypeAlias = dict[str, NDArray[Any]]

# Every type of the safetensors specification that takes whole bytes.
WHOLE_BYTES: dict[str, DTypeLike] = {
    "BOOL": "?",
    **{f"{kind.upper()}{8 * size}": f"{kind}{size}" for kind in "ui" for size in (1, 2, 4, 8)},
    **{f"F{8 * size}": f"f{size}" for size in (2, 4, 8)},
    "C64": "c8",
    "BF16": ml_dtypes.bfloat16,
    "F8_E4M3": ml_dtypes.float8_e4m3fn,
    "F8_E5M2": ml_dtypes.float8_e5m2,
    "F8_E8M0": ml_dtypes.float8_e8m0fnu,
    "F8_E4M3FNUZ": ml_dtypes.float8_e4m3fnuz,
    "F8_E5M2FNUZ": ml_dtypes.float8_e5m2fnuz,
}
PACKED: dict[str, DTypeLike] = {
    "F4": ml_dtypes.float4_e2m1fn,
    "F6_E2M3": ml_dtypes.float6_e2m3fn,
    "F6_E3M2": ml_dtypes.float6_e3m2fn,
}
DTYPES = WHOLE_BYTES | PACKED


def any_bits(name: str, shape: tuple[int, ...], seed: int = 0) -> NDArray[Any]:
    """Random bit patterns of the type `name`, so NaNs too."""
    dtype = np.dtype(DTYPES[name])
    limit = {"BOOL": 2, "F4": 16, "F6": 64}.get(name.partition("_")[0], 256)
    size = int(np.prod(shape)) * dtype.itemsize
    return np.random.default_rng(seed).integers(0, limit, size, np.uint8).view(dtype).reshape(shape)


def trained(shape: tuple[int, ...], seed: int = 0) -> NDArray[Any]:
    return np.random.default_rng(seed).normal(0, 0.05, shape).astype(np.float32)


def tuned(weights: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(weights + trained(weights.shape, 99) / 500, weights.dtype)


def bits(tensors: Mapping[str, NDArray[Any]]) -> dict[str, object]:
    """What two sets of tensors agree in if they are the same bit for bit."""
    return {name: (array.dtype, array.shape, array.tobytes()) for name, array in tensors.items()}


def entry(dtype: object, shape: object, start: object, end: object) -> dict[str, object]:
    return {"dtype": dtype, "shape": shape, "data_offsets": [start, end]}


def by_hand(header: object, data: bytes = b"") -> bytes:
    """A safetensors file with no padding. A header in `bytes` is taken as it is."""
    text = header if isinstance(header, bytes) else json.dumps(header).encode()
    return len(text).to_bytes(8, "little") + text + data


def written(path: Path, content: bytes) -> Path:
    path.write_bytes(content)
    return path
