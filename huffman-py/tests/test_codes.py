"""`codes`."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest

from huffman_codec import codes
from support import Command


def listed(command: Command, data: bytes, *arguments: str) -> list[tuple[Any, str]]:
    listing = json.loads(command(data, "codes", "--format", "json", *arguments))
    return [(row["symbol"], row["code"]) for row in listing["codes"]]


def test_the_textbook_example() -> None:
    book = codes({"a": 5, "b": 9, "c": 12, "d": 13, "e": 16, "f": 45})
    assert str(book) == "{'f': '0', 'c': '100', 'd': '101', 'a': '1100', 'b': '1101', 'e': '111'}"


@pytest.mark.parametrize("text", ["a", "BCAADDDCCACACAC", "zebra\nÉté \uffee\U0001f600 日本語の本"])
def test_a_text_gets_the_commands_codes(command: Command, text: str) -> None:
    data = text.encode()
    assert list(codes(text).items()) == listed(command, data, "--symbols", "chars")
    by_byte = [(s[0] if isinstance(s, list) else ord(s), code) for s, code in listed(command, data)]
    assert list(codes(data).items()) == list(codes(bytearray(data)).items()) == by_byte


@pytest.mark.parametrize(
    "number",
    [
        int,
        np.uint8,
        lambda n: n / 10,
        lambda n: np.float32(n / 10),
        lambda n: Decimal(n) / 100,
        lambda n: Fraction(n, 21),
    ],
    ids=["int", "uint8", "float", "float32", "Decimal", "Fraction"],
)
def test_a_mapping_full_of_ties_gets_the_commands_codes(command: Command, number: type) -> None:
    chance = random.Random(2)
    for size in range(1, 25):
        symbols = chance.sample("abcdefghijklmnopqrstuvwxyz", size)
        weights = {symbol: number(chance.randrange(8)) for symbol in symbols}
        table = "".join(f"{symbol}={weight!s}\n" for symbol, weight in weights.items())
        assert list(codes(weights).items()) == listed(command, table.encode(), "--table", "-")


def test_symbols_may_be_anything_and_trees_of_any_depth() -> None:
    assert codes({None: 1, (1, 2): 2, 3.5: 4}) == {None: "00", (1, 2): "01", 3.5: "1"}
    weights = [1, 2]
    while len(weights) < 90:
        weights.append(weights[-1] + weights[-2])
    assert max(map(len, codes(dict(enumerate(weights))).values())) == 89


def test_probabilities_too_fine_for_whole_numbers_get_a_best_code() -> None:
    chance = random.Random(3)
    counts = {symbol: chance.randrange(1, 2 ** chance.randrange(2, 40)) for symbol in range(300)}
    total = sum(counts.values())
    rounded = codes({symbol: count / total for symbol, count in counts.items()})
    exact = codes(counts)
    assert sum(count * (len(rounded[s]) - len(exact[s])) for s, count in counts.items()) == 0
    assert codes({"a": 5e-324, "b": 1.7e308, "c": 0.0}) == {"c": "00", "a": "01", "b": "1"}


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ("", ValueError, "no symbols"),
        ({}, ValueError, "no symbols"),
        ([1, 2], TypeError, "a mapping or a text"),
        ({"a": "1"}, TypeError, "'a' is not a number"),
        ({"a": 1j}, TypeError, "'a' is not a number"),
        ({"a": 1, "b": -0.5}, ValueError, "'b' is negative"),
        ({"a": float("nan")}, ValueError, "'a' is nan"),
        ({"a": float("inf")}, ValueError, "'a' is inf"),
        ({"a": 2**63, "b": 2**63}, ValueError, "less than 2"),
        ({"a": Decimal("1e999999999")}, ValueError, "less than 2"),
        ({n: Fraction(1, n) for n in range(1, 50_000)}, ValueError, "less than 2"),
        (dict.fromkeys(range(50_000), 0), ValueError, "more than 67108864 bits"),
    ],
)
def test_bad_weights_are_refused(weights: str, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        codes(weights)
