"""NumPy's arrays and PyTorch's tensors, to and from the bits that a file holds."""

import importlib
import sys
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .._hint import Hint, hint_of
from ._dtypes import DTYPES, Bytes, Cells, Dtype, pack
from ._header import METADATA, Shape, Tensor

# PyTorch's one packed type has two F4 in each element, so its last axis is half the header's.
_F4_PAIR = Dtype("F4", 8, "float4_e2m1fn_x2")
_BY_LIBRARY_NAME = {dtype.library_name: dtype for dtype in [*DTYPES.values(), _F4_PAIR]}


class NumPy:
    def view(self, tensor: Tensor) -> Tensor:
        """`tensor` with the elements that this framework sees in it."""
        return tensor

    def wrap(self, cells: Cells, dtype: Dtype) -> Any:  # noqa: ANN401
        """An array or a tensor in the memory of `cells`."""
        return _native_order(cells, dtype).view(_numpy_dtype(dtype))


class Torch:
    """As `NumPy`."""

    def __init__(self, device: object) -> None:
        self._torch = importlib.import_module("torch")
        self._device = self._torch.device(device)

    def view(self, tensor: Tensor) -> Tensor:
        if tensor.dtype.name != "F4":
            return tensor
        *outer, last = tensor.shape
        if last % 2:
            raise ValueError(f"PyTorch holds F4 in pairs, but {tensor.name!r} has rows of {last}")
        return tensor._replace(dtype=_F4_PAIR, shape=(*outer, last // 2))

    def wrap(self, cells: Cells, dtype: Dtype) -> Any:  # noqa: ANN401
        torch_dtype = getattr(self._torch, dtype.library_name, None)
        if torch_dtype is None:
            raise ValueError(f"PyTorch {self._torch.__version__} has no type for {dtype.name}")
        # Older versions of PyTorch take no unsigned integers wider than a byte.
        signed = _native_order(cells, dtype).view(f"i{cells.itemsize}")
        return self._torch.from_numpy(signed).view(torch_dtype).to(self._device)


def framework_named(name: str, device: object) -> NumPy | Torch:
    if name in ("pt", "torch", "pytorch"):
        return Torch(device)
    if name not in ("np", "numpy"):
        raise ValueError(f'framework must be "numpy" or "pt", not {name!r}')
    if device != "cpu":
        raise ValueError(f'NumPy has only the device "cpu", not {device!r}')
    return NumPy()


class Given(NamedTuple):
    """An array or a tensor to save, with the type and the shape that its header will have."""

    name: str
    dtype: Dtype
    shape: Shape
    value: Any

    @classmethod
    def checked(cls, name: str, value: Any) -> "Given":  # noqa: ANN401
        if not isinstance(name, str):
            raise TypeError(f"a tensor's name must be a string, not {name!r}")
        if name == METADATA:
            raise ValueError(f"a tensor cannot be named {METADATA}, which is the metadata's name")
        if _is_torch(value):
            if str(value.layout) != "torch.strided" or value.is_nested or value.is_meta:
                raise ValueError(f"tensor {name!r} is sparse, is nested or has no values")
            type_name = str(value.dtype).removeprefix("torch.")
        elif isinstance(value, np.ndarray | np.generic):
            type_name = value.dtype.name
        else:
            raise TypeError(f"{name!r} is a {type(value).__name__}, not an array or a tensor")
        dtype, shape = _BY_LIBRARY_NAME.get(type_name), tuple(value.shape)
        if dtype is None:
            raise ValueError(
                f"tensor {name!r} is of {type_name}, which safetensors has no type for"
            )
        if dtype == _F4_PAIR:
            *outer, last = shape or (1,)
            dtype, shape = DTYPES["F4"], (*outer, 2 * last)
        return cls(name, dtype, shape, value)

    def hint(self) -> Hint:
        """That of a little-endian array of its type and shape. Packed bytes have none."""
        if self.dtype.bits < 8:
            return Hint()
        like = np.dtype(self.dtype.library_name) if self.dtype.in_numpy else self.dtype.cell
        hint = hint_of(np.broadcast_to(np.zeros((), like.newbyteorder("<")), self.shape))
        return hint._replace(element="bf16") if self.dtype.name == "BF16" else hint

    def stored(self) -> Bytes:
        """The bytes that a file holds for it. They are copied only if they do not lie that way."""
        array = _torch_bits(self.value) if _is_torch(self.value) else self.value
        number = np.dtype(f"u{self.dtype.number_size}")
        flat = np.ascontiguousarray(array).reshape(-1)
        numbers = flat.view(number.newbyteorder(flat.dtype.byteorder))
        little = numbers.astype(number.newbyteorder("<"), copy=False)
        # PyTorch's F4 is packed already.
        return little.view(np.uint8) if _is_torch(self.value) else pack(little, self.dtype)


def _is_torch(value: object) -> bool:
    """If nobody has imported PyTorch, it cannot be."""
    return isinstance(value, getattr(sys.modules.get("torch"), "Tensor", ()))


def _torch_bits(tensor: Any) -> Cells:  # noqa: ANN401
    """NumPy lacks some of PyTorch's types, but has integers of every size."""
    plain = tensor.detach().cpu().resolve_conj().resolve_neg()
    if not plain.is_complex():
        plain = plain.view(getattr(sys.modules["torch"], f"int{8 * plain.element_size()}"))
    cells: Cells = plain.numpy()
    return cells


def _native_order(cells: Cells, dtype: Dtype) -> Cells:
    if sys.byteorder == "little":
        return cells
    swapped = cells.reshape(-1).view(f"u{dtype.number_size}").byteswap()
    return swapped.view(f"u{cells.itemsize}").reshape(cells.shape)


@cache
def _numpy_dtype(dtype: Dtype) -> np.dtype[Any]:
    if dtype.in_numpy:
        return np.dtype(dtype.library_name)
    try:
        added: type[np.generic] = getattr(importlib.import_module("ml_dtypes"), dtype.library_name)
    except (ImportError, AttributeError) as error:
        raise ImportError(f"NumPy needs a recent ml_dtypes package for {dtype.name}") from error
    return np.dtype(added)
