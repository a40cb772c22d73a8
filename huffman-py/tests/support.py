"""What the tests share."""

import math
import subprocess
import sys
from typing import Any, Protocol

import numpy as np
from numpy.typing import DTypeLike, NDArray

BLOCK = 128 << 10


class Command(Protocol):
    def __call__(self, data: bytes, *arguments: str) -> bytes: ...


def skewed(length: int, seed: int = 0) -> bytes:
    """Bytes that compress to about half."""
    return np.random.default_rng(seed).geometric(0.15, length).astype(np.uint8).tobytes()


def field(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """Smooth along every axis, with some noise, and within 0 to 127."""
    waves = sum(np.sin(axis / (3 + 4 * n) + n) for n, axis in enumerate(np.indices(shape)))
    noise = np.random.default_rng(0).random(math.prod(shape)).reshape(shape)
    return np.asarray(60 + 55 * waves / max(len(shape), 1) + noise).astype(dtype)


def flipped(data: bytes, offset: int) -> bytes:
    changed = bytearray(data)
    changed[offset] ^= 0x10
    return bytes(changed)


def fresh_python(source: str, *arguments: object) -> str:
    """What `source` prints in a new process, which must have no complaint."""
    line = [sys.executable, "-c", source, *map(str, arguments)]
    ran = subprocess.run(line, capture_output=True, text=True, check=False, timeout=300)
    assert (ran.returncode, ran.stderr) == (0, "")
    return ran.stdout.strip()
