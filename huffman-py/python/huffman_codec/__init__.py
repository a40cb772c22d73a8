"""Fast Huffman compression for NumPy arrays, Zarr stores and model weights.

>>> decompress(compress(b"abracadabra"))
b'abracadabra'

Zarr and numcodecs find the codec named "huffman" by themselves.
"""

from ._codes import codes
from ._file import open
from ._frame import compress, decompress
from ._native import VERSION as _VERSION
from ._native import (
    DamagedError,
    Error,
    NewerVersionError,
    NotAFrameError,
    OutputTooSmallError,
    TruncatedError,
)

__version__ = _VERSION

__all__ = [
    "DamagedError",
    "Error",
    "NewerVersionError",
    "NotAFrameError",
    "OutputTooSmallError",
    "TruncatedError",
    "codes",
    "compress",
    "decompress",
    "open",
]
