"""Saving model files."""

import os
import stat
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import safetensors
import safetensors.numpy

import huffman_codec as hc
from huffman_codec.safetensors import load_file, safe_open, save_file
from support import Command, field, fresh_python
from weights import DTYPES, any_bits, bits, trained, written


def test_every_type_and_shape_comes_back(tmp_path: Path, command: Command) -> None:
    tensors = {
        f"{dtype} {shape}": any_bits(dtype, shape)
        for dtype in DTYPES
        for shape in [(), (0, 3), (4,), (3, 5, 8)]
        if shape or not dtype.startswith(("F4", "F6_"))
    }
    save_file(tensors, tmp_path / "m")
    assert bits(load_file(tmp_path / "m")) == bits(tensors)
    theirs = dict(safetensors.deserialize(command((tmp_path / "m").read_bytes(), "-dc")))
    assert theirs.keys() == tensors.keys()
    for name, tensor in theirs.items():
        assert name == f"{tensor['dtype']} {tuple(tensor['shape'])}"
        assert name.startswith(("F4", "F6_")) or tensor["data"] == tensors[name].tobytes()


def test_the_content_is_what_safetensors_writes(tmp_path: Path) -> None:
    tensors = {"w": trained((900, 700)), "\xe9": np.arange(5), "mask": np.eye(3, dtype=bool)}
    save_file(tensors, tmp_path / "m", {"format": "pt"})
    expected = safetensors.numpy.save(tensors, {"format": "pt"})
    assert hc.decompress((tmp_path / "m").read_bytes()) == expected


def test_each_tensor_has_its_own_hint(tmp_path: Path) -> None:
    tensors = {dtype: field((90, 110), dtype) for dtype in ["f8", "f4", "i2", "u1"]}
    save_file(tensors, tmp_path / "m")
    frames = b"".join(hc.compress(array) for array in tensors.values())
    assert (tmp_path / "m").read_bytes().endswith(frames)


@pytest.mark.parametrize("dtype", ["F32", "I16", "C64", "BF16", "BOOL", "F4"])
def test_any_layout_is_saved_by_its_values(dtype: str, tmp_path: Path) -> None:
    array = any_bits(dtype, (4, 6))
    tensors = {
        "shared": array,
        "shared too": array,
        "Fortran": np.asfortranarray(array),
        "stepped": array[::2, 1::2],
        "reversed": array[::-1, ::-1],
        "broadcast": np.broadcast_to(array[0], (5, 6)),
        "read-only": np.frombuffer(b"." + array.tobytes(), array.dtype, offset=1),
    }
    expected = bits(tensors)
    if dtype in ("F32", "I16", "C64"):
        tensors["big-endian"] = array.byteswap().view(array.dtype.newbyteorder(">"))
        expected["big-endian"] = expected["shared"]
    save_file(tensors, tmp_path / "m")
    loaded = load_file(tmp_path / "m")
    assert bits(loaded) == expected
    assert all(array.flags.writeable for array in loaded.values())
    assert not np.shares_memory(loaded["shared"], loaded["shared too"])


@pytest.mark.parametrize(
    ("tensors", "metadata", "error", "cause"),
    [
        ({"__metadata__": np.zeros(1)}, None, ValueError, "__metadata__"),
        ({1: np.zeros(1)}, None, TypeError, "must be a string"),
        ({"x": [1.0]}, None, TypeError, "is a list"),
        ({"x": np.zeros(1, "c16")}, None, ValueError, "complex128"),
        ({"x": np.array([None])}, None, ValueError, "object"),
        ({"x": any_bits("F4", (3,))}, None, ValueError, "whole bytes"),
        ({}, {"a": 1}, TypeError, "strings"),
    ],
)
def test_what_cannot_be_saved_is_refused_before_anything_is_written(
    tensors: dict[str, Any],
    metadata: dict[str, str] | None,
    error: type[Exception],
    cause: str,
    tmp_path: Path,
) -> None:
    with pytest.raises(error, match=cause):
        save_file(tensors, tmp_path / "m", metadata)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("metadata", [None, {}])
def test_no_tensors_make_a_valid_file(metadata: dict[str, str] | None, tmp_path: Path) -> None:
    save_file({}, tmp_path / "m", metadata)
    plain = written(tmp_path / "plain", hc.decompress((tmp_path / "m").read_bytes()))
    with safe_open(tmp_path / "m", "np") as ours, safetensors.safe_open(plain, "np") as theirs:
        assert (
            (ours.keys(), ours.metadata()) == (theirs.keys(), theirs.metadata()) == ([], metadata)
        )
    assert load_file(tmp_path / "m") == {}


def test_the_same_tensors_and_metadata_give_the_same_bytes(tmp_path: Path) -> None:
    for name in "abcdefgh", "hgfedcba":
        save_file(dict.fromkeys(name, trained((9,))), tmp_path / name, {key: key for key in name})
    assert (tmp_path / "abcdefgh").read_bytes() == (tmp_path / "hgfedcba").read_bytes()


def test_a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode(tmp_path: Path) -> None:
    path, umask = tmp_path / "m", os.umask(0o022)
    try:
        save_file({}, path)
        assert stat.S_IMODE(path.stat().st_mode) == 0o644
        path.chmod(0o660)
        save_file({}, path)
        assert stat.S_IMODE(path.stat().st_mode) == 0o660
    finally:
        os.umask(umask)


def test_the_file_that_was_loaded_can_be_saved_over(tmp_path: Path) -> None:
    path, tensors = tmp_path / "m", {"x": trained((300, 300))}
    safetensors.numpy.save_file(tensors, path)
    with safe_open(path, "numpy") as old:
        save_file(load_file(path), path)
        assert bits(old.get_tensors()) == bits(load_file(path)) == bits(tensors)


def test_a_save_that_fails_midway_leaves_the_old_file(tmp_path: Path) -> None:
    path = written(tmp_path / "m", b"old")
    source = """if True:
        import errno, resource, sys, numpy
        from huffman_codec.safetensors import save_file
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
        try:
            save_file({"x": numpy.random.default_rng(0).random(100_000)}, sys.argv[1])
        except OSError as error:
            print(errno.errorcode[error.errno])
    """
    assert fresh_python(source, path) == "EFBIG"
    assert ([*tmp_path.iterdir()], path.read_bytes()) == ([path], b"old")
