"""Good and bad headers, with the safetensors package as the oracle."""

import json
import random
import tracemalloc
from pathlib import Path

import pytest
import safetensors

import huffman_codec as hc
from huffman_codec.safetensors import load_file, safe_open
from weights import by_hand, entry, written

X = entry("U8", [4], 0, 4)
TEXT = json.dumps({"x": X}).encode()
DATA = b"abcd"

GOOD = {
    "no tensors": by_hand({}),
    "spaces around": by_hand(b" \n" + TEXT + b" \t\r\n", DATA),
    "null metadata": by_hand({"__metadata__": None, "x": X}, DATA),
    "an unknown field": by_hand({"x": X | {"note": [1.5, None]}}, DATA),
    "odd names": by_hand({"": X, "\0\U0001f600": entry("F32", [0], 4, 4)}, DATA),
    "out of order": by_hand({"b": entry("U8", [2], 2, 4), "a": entry("I16", [], 0, 2)}, DATA),
    "long metadata": by_hand({"__metadata__": {"k": '\xe9"' * 50_000}, "x": X}, DATA),
}
# With the cause that each is refused for.
BAD = {
    "empty": (b"", "too short"),
    "half a length": (b"\2\0\0\0", "too short"),
    "a huge length": (b"\xff" * 8 + TEXT, "too long"),
    "just too long": ((100_000_001).to_bytes(8, "little") + TEXT, "too long"),
    "past the end": ((99_000_000).to_bytes(8, "little") + TEXT, "more than the file holds"),
    "no header": (by_hand(b""), "not JSON"),
    "cut JSON": (by_hand(TEXT[:-1], DATA), "not JSON"),
    "zeros after": (by_hand(TEXT + b"\0", DATA), "not JSON"),
    "not UTF-8": (by_hand(TEXT.replace(b"x", b"\xff"), DATA), "not JSON"),
    "a byte order mark": (by_hand(b"\xef\xbb\xbf" + TEXT, DATA), "not JSON"),
    "half a surrogate pair": (by_hand({"\ud800": X}, DATA), "not JSON"),
    "NaN": (by_hand({"x": X | {"note": float("nan")}}, DATA), "not JSON"),
    "deep": (by_hand(b'{"x":' + b"[" * 200_000), "not JSON"),
    "a list": (by_hand([]), "not a JSON object"),
    "numbers in metadata": (by_hand({"__metadata__": {"a": 1}}), "strings"),
    "no shape": (by_hand({"x": {"dtype": "U8"}}), "lacks"),
    "a number for a tensor": (by_hand({"x": 1}), "lacks"),
    "an unknown type": (by_hand({"x": entry("u8", [4], 0, 4)}, DATA), "unknown dtype 'u8'"),
    "a negative length": (by_hand({"x": entry("U8", [-2, -2], 0, 4)}, DATA), "shape"),
    "a float length": (by_hand({"x": entry("U8", [4.0], 0, 4)}, DATA), "shape"),
    "true for a length": (by_hand({"x": entry("U8", [True, 4], 0, 4)}, DATA), "shape"),
    "minus zero": (by_hand(TEXT.replace(b"[0", b"[-0"), DATA), "data_offsets"),
    "backwards": (by_hand({"x": entry("U8", [4], 4, 0)}, DATA), "data_offsets"),
    "overflow": (by_hand({"x": entry("U8", [1 << 32, 1 << 32], 0, 0)}), "overflows"),
    "a wrong size": (by_hand({"x": entry("F32", [4], 0, 4)}, DATA), "takes 16"),
    "half a byte": (by_hand({"x": entry("F4", [7], 0, 4)}, DATA), "whole bytes"),
    "a terabyte": (by_hand({"x": entry("U8", [1 << 40], 0, 1 << 40)}, DATA), "more than the file"),
    "overlap": (by_hand({"x": X, "y": entry("U8", [2], 2, 4)}, DATA), "'y' overlaps 'x'"),
    "a gap": (by_hand({"x": entry("U8", [3], 1, 4)}, DATA), "gap"),
    "bytes left over": (by_hand({"x": X}, DATA + b"e"), "no tensor"),
}


def oracle_accepts(content: bytes) -> bool:
    try:
        safetensors.deserialize(content)
    except safetensors.SafetensorError:
        return False
    return True


@pytest.mark.parametrize("case", GOOD)
def test_a_good_header_opens(case: str, tmp_path: Path) -> None:
    expected = {name: tensor["data"] for name, tensor in safetensors.deserialize(GOOD[case])}
    for content in GOOD[case], hc.compress(GOOD[case]):
        loaded = load_file(written(tmp_path / "m", content))
        assert {name: array.tobytes() for name, array in loaded.items()} == expected


@pytest.mark.parametrize("case", BAD)
def test_a_bad_header_is_refused_with_its_cause(case: str, tmp_path: Path) -> None:
    plain, cause = BAD[case]
    assert not oracle_accepts(plain)
    for content in plain, hc.compress(plain):
        with pytest.raises(ValueError, match=f"/m: .*{cause}"):
            safe_open(written(tmp_path / "m", content), "numpy")


def test_a_name_that_stands_twice_is_named(tmp_path: Path) -> None:
    path = written(tmp_path / "m", by_hand(TEXT[:-1] + b"," + TEXT[1:], DATA))
    with pytest.raises(ValueError, match="'x' stands twice"):
        safe_open(path, "numpy")


@pytest.mark.parametrize("start", [b"", b"{", b'{"x":'])
def test_a_long_header_of_rubbish_takes_no_memory(start: bytes, tmp_path: Path) -> None:
    path = written(tmp_path / "m", hc.compress(by_hand(start + bytes(20 << 20))))
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="JSON"):
            load_file(path)
        assert tracemalloc.get_traced_memory()[1] < 1 << 20
    finally:
        tracemalloc.stop()


def test_mutated_headers_get_the_oracles_verdict(tmp_path: Path) -> None:
    header = {"__metadata__": {"k": "v"}, "first": X, "second": entry("F16", [1, 2], 4, 8)}
    rng, verdicts = random.Random(0), set()
    for _ in range(600):
        text = bytearray(json.dumps(header).encode())
        at = rng.randrange(len(text))
        text[at : at + rng.randint(0, 2)] = rng.choices(
            b'01248-.e,:[]{}" \\\0', k=rng.randint(0, 2)
        )
        content = by_hand(bytes(text), DATA * 2)
        try:
            accepted = bool(load_file(written(tmp_path / "m", content)))
        except ValueError:
            accepted = False
        assert accepted == oracle_accepts(content), text
        verdicts.add(accepted)
    assert verdicts == {False, True}


def test_a_compressed_file_that_is_cut_anywhere_is_refused(tmp_path: Path) -> None:
    frames = hc.compress(by_hand({"x": X})) + hc.compress(DATA)
    for length in range(len(frames)):
        with pytest.raises(ValueError, match="/m: "):
            safe_open(written(tmp_path / "m", frames[:length]), "numpy")
