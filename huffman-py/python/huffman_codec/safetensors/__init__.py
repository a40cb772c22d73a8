"""Compressed model weights, with the calls of the `safetensors` package.

It needs NumPy. `ml_dtypes` and `torch` are imported only when a tensor or a caller asks for them.
"""

from ._load import load_file, safe_open
from ._save import save_file

__all__ = ["load_file", "safe_open", "save_file"]
