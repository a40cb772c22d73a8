"""The types of the safetensors specification, and the packing of those under a byte."""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bytes: TypeAlias = NDArray[np.uint8]
# An array with one unsigned integer for each element of a tensor, which holds that element's bits.
# NumPy can slice and copy these whether or not it knows the tensor's type.
Cells: TypeAlias = NDArray[Any]


class Dtype(NamedTuple):
    name: str
    """As a header spells it."""
    bits: int
    library_name: str
    """As NumPy, ml_dtypes and PyTorch spell it."""
    exponent_bits: int = 0
    """For floats that begin with a sign bit and take whole bytes. It is 0 for all others."""

    @property
    def cell(self) -> np.dtype[Any]:
        """The type of its `Cells`, little-endian as the file is."""
        return _CELLS[max(self.bits // 8, 1)]

    @property
    def number_size(self) -> int:
        """The bytes in a number. A complex element is two, and packed elements count as bytes."""
        return 4 if self.name == "C64" else self.cell.itemsize

    @property
    def in_numpy(self) -> bool:
        """Whether NumPy has it without ml_dtypes."""
        return self.name != "BF16" and "_e" not in self.library_name

    @property
    def group(self) -> int:
        """The fewest elements that fill whole bytes."""
        return 8 // math.gcd(self.bits, 8)


_CELLS = {size: np.dtype(f"<u{size}") for size in (1, 2, 4, 8)}

# In the order in which tensors are saved. With the widest first, every one is aligned.
DTYPES = {
    dtype.name: dtype
    for dtype in [
        Dtype("U64", 64, "uint64"),
        Dtype("I64", 64, "int64"),
        Dtype("F64", 64, "float64", 11),
        Dtype("C64", 64, "complex64", 8),
        Dtype("F32", 32, "float32", 8),
        Dtype("U32", 32, "uint32"),
        Dtype("I32", 32, "int32"),
        Dtype("BF16", 16, "bfloat16", 8),
        Dtype("F16", 16, "float16", 5),
        Dtype("U16", 16, "uint16"),
        Dtype("I16", 16, "int16"),
        Dtype("F8_E5M2FNUZ", 8, "float8_e5m2fnuz", 5),
        Dtype("F8_E4M3FNUZ", 8, "float8_e4m3fnuz", 4),
        Dtype("F8_E8M0", 8, "float8_e8m0fnu"),
        Dtype("F8_E4M3", 8, "float8_e4m3fn", 4),
        Dtype("F8_E5M2", 8, "float8_e5m2", 5),
        Dtype("I8", 8, "int8"),
        Dtype("U8", 8, "uint8"),
        Dtype("F6_E3M2", 6, "float6_e3m2fn"),
        Dtype("F6_E2M3", 6, "float6_e2m3fn"),
        Dtype("F4", 4, "float4_e2m1fn"),
        Dtype("BOOL", 8, "bool"),
    ]
}


def unpack(stored: Bytes, dtype: Dtype) -> Cells:
    """The elements in `stored`, which is whole groups. Only packed types are copied.

    The first element has the lowest bits of the first byte.
    """
    if dtype.bits >= 8:
        return stored.view(dtype.cell)
    groups = stored.reshape(-1, dtype.group * dtype.bits // 8)
    cells = np.empty((len(groups), dtype.group), np.uint8)
    for index, column in enumerate(cells.T):
        byte, shift = divmod(index * dtype.bits, 8)
        np.right_shift(groups[:, byte], shift, out=column)
        if shift + dtype.bits > 8:
            column |= groups[:, byte + 1] << (8 - shift)
    cells &= (1 << dtype.bits) - 1
    return cells.reshape(-1)


def pack(cells: Cells, dtype: Dtype) -> Bytes:
    """The inverse of `unpack`."""
    if dtype.bits >= 8:
        return cells.view(np.uint8)
    groups = np.zeros((len(cells) // dtype.group, dtype.group * dtype.bits // 8), np.uint8)
    for index, column in enumerate(cells.reshape(-1, dtype.group).T):
        byte, shift = divmod(index * dtype.bits, 8)
        element = column & ((1 << dtype.bits) - 1)
        groups[:, byte] |= element << shift
        if shift + dtype.bits > 8:
            groups[:, byte + 1] |= element >> (8 - shift)
    return groups.reshape(-1)
