"""The textbook algorithm, from Python's numbers."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, SupportsFloat, TypeVar, overload

from . import _native

_Symbol = TypeVar("_Symbol")

_MAX_SUM = 2**64 - 1
# Past the digits of any float. It stops `Decimal("1e999999999")` from being spelled out.
_MAX_DIGITS = 400
_MAX_DENOMINATOR = 10**_MAX_DIGITS
_TOO_LARGE = "as whole numbers, the weights must add up to less than 2**64; round or rescale them"


@overload
def codes(weights: str) -> dict[str, str]: ...
@overload
def codes(weights: bytes | bytearray) -> dict[int, str]: ...
@overload
def codes(weights: Mapping[_Symbol, SupportsFloat]) -> dict[_Symbol, str]: ...
def codes(weights: str | bytes | bytearray | Mapping[Any, SupportsFloat]) -> dict[Any, str]:
    """Return each symbol's Huffman codeword, just as the command `huffman codes` lists them.

    `weights` maps symbols to numbers, or is a text whose characters or bytes are counted. Ties
    are settled by the mapping's order.

    >>> codes("BCAADDDCCACACAC")
    {'C': '0', 'B': '100', 'D': '101', 'A': '11'}
    """
    if isinstance(weights, str | bytes | bytearray):
        weights = dict(sorted(Counter(weights).items()))
    elif not isinstance(weights, Mapping):
        raise TypeError(f"a mapping or a text is needed, not {type(weights).__name__}")
    if not weights:
        raise ValueError("there are no symbols to give codes to")
    symbols = list(weights)
    return {symbols[index]: codeword for index, codeword in _native.codes(_whole(weights))}


def _whole(weights: Mapping[Any, SupportsFloat]) -> list[int]:
    """Whole numbers in the same proportions."""
    ratios = [_ratio(symbol, weight) for symbol, weight in weights.items()]
    common = 1
    for ratio in ratios:
        common = math.lcm(common, ratio.denominator)
        if common > _MAX_DENOMINATOR:
            raise ValueError(_TOO_LARGE)
    whole = [ratio.numerator * (common // ratio.denominator) for ratio in ratios]
    total = sum(whole)
    if total <= _MAX_SUM:
        return whole
    if all(isinstance(weight, Rational | Decimal) for weight in weights.values()):
        raise ValueError(_TOO_LARGE)
    # Floats were never exact. Rounding up keeps the least of them apart from zero.
    return [-(-(weight << 63) // total) for weight in whole]


def _ratio(symbol: object, weight: object) -> Fraction:
    """A float counts as it prints, so that 0.1 and 0.2 tie with 0.3, as in a typed table."""
    if isinstance(weight, Rational):
        ratio = Fraction(int(weight.numerator), int(weight.denominator))
    elif isinstance(weight, Real | Decimal):
        number = Decimal(str(weight))
        if not number.is_finite():
            raise ValueError(f"the weight of {symbol!r} is {weight}")
        if number and abs(number.adjusted()) > _MAX_DIGITS:
            raise ValueError(_TOO_LARGE)
        ratio = Fraction(number)
    else:
        raise TypeError(f"the weight of {symbol!r} is not a number: {weight!r}")
    if ratio < 0:
        raise ValueError(f"the weight of {symbol!r} is negative")
    return ratio
