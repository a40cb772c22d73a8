"""Fills the named folder with arrays of the kinds that release 1.2 maps to small integers."""

import itertools
import random
import struct
import sys
from collections.abc import Sequence
from pathlib import Path

GENERATOR = random.Random(1)


def walk(length: int, stride: int) -> list[int]:
    """Whole numbers, each within `stride` of the one before."""
    steps = (GENERATOR.randint(-stride, stride) for _ in range(length - 1))
    return list(itertools.accumulate(steps, initial=10_000))


def save(name: str, struct_code: str, numbers: Sequence[float]) -> None:
    Path(sys.argv[1], name).write_bytes(struct.pack(f"<{len(numbers)}{struct_code}", *numbers))


# Prices in hundredths.
save("decimals", "d", [cents / 100 for cents in walk(8192, 20)])
# Tenths, with gaps.
save("readings", "f", [n / 10 if at % 97 else float("nan") for at, n in enumerate(walk(16384, 5))])
# Whole seconds, as nanoseconds.
save("times", "q", [seconds * 10**9 for seconds in walk(8192, 60)])
# Twelve values that no scale fits.
values = [GENERATOR.gauss(0, 1000) for _ in range(12)]
save("few", "d", GENERATOR.choices(values, k=8192))
# Rows of 72 bytes, whose nine columns have up to two decimal places.
columns = [[n / 10 ** (column % 3) for n in walk(1800, 3 + column)] for column in range(9)]
save("table", "d", [number for row in zip(*columns, strict=True) for number in row])
