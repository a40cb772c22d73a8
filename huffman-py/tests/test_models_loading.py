"""Loading model files, against the safetensors package and NumPy."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import safetensors
import safetensors.numpy

import huffman_codec as hc
from huffman_codec.safetensors import load_file, safe_open, save_file
from support import Command, flipped, fresh_python
from weights import DTYPES, WHOLE_BYTES, any_bits, bits, by_hand, entry, trained, written

S = np.s_


def test_the_commands_files_and_plain_ones_load(tmp_path: Path, command: Command) -> None:
    tensors = {"b": trained((1500, 900)), "a": np.arange(7), "c": trained((5,)).astype("f2")}
    plain = tmp_path / "plain"
    safetensors.numpy.save_file(tensors, plain, {"format": "np"})
    for path in plain, written(tmp_path / "packed", command(plain.read_bytes())):
        assert bits(load_file(path)) == bits(tensors)
        with safe_open(path, "numpy") as ours, safetensors.safe_open(plain, "numpy") as theirs:
            assert (ours.keys(), ours.offset_keys()) == (theirs.keys(), theirs.offset_keys())
            assert ours.metadata() == theirs.metadata()
            assert ours.get_slice("b").get_shape() == theirs.get_slice("b").get_shape()
            assert ours.get_slice("b").get_dtype() == theirs.get_slice("b").get_dtype()
            assert bits({name: ours.get_tensor(name) for name in tensors}) == bits(tensors)


def test_real_models_agree_with_safetensors(corpus: Path, tmp_path: Path) -> None:
    paths = sorted(corpus.glob("arrays/*.safetensors"))
    assert paths
    for path in paths:
        packed = written(tmp_path / "packed", hc.compress(path.read_bytes()))
        assert bits(load_file(packed)) == bits(safetensors.numpy.load_file(path))


@pytest.mark.parametrize("dtype", WHOLE_BYTES)
def test_a_tensor_at_an_odd_offset_comes_out_aligned(dtype: str, tmp_path: Path) -> None:
    array = any_bits(dtype, (3, 5))
    header = {"pad": entry("U8", [3], 0, 3), "x": entry(dtype, [3, 5], 3, 3 + array.nbytes)}
    path = written(tmp_path / "m", hc.compress(by_hand(header, b"abc" + array.tobytes())))
    loaded = load_file(path)
    assert bits(loaded) == bits({"pad": np.frombuffer(b"abc", "u1"), "x": array})
    assert loaded["x"].flags.aligned


def test_packed_types_are_counted_in_bits(tmp_path: Path) -> None:
    header = {"four": entry("F4", [2, 3], 0, 3), "byte": entry("U8", [2], 3, 5)}
    header["six"] = entry("F6_E2M3", [4], 5, 8)
    six = (1 | 2 << 6 | 3 << 12 | 63 << 18).to_bytes(3, "little")
    path = written(tmp_path / "m", by_hand(header, b"\x21\x43\xf5\x07\x09" + six))
    with safe_open(path, "numpy") as file:
        assert file.get_tensor("byte").tolist() == [7, 9]
        assert file.get_tensor("four").tolist() == [[0.5, 1, 1.5], [2, 3, -6]]
        assert file.get_tensor("six").view("u1").tolist() == [1, 2, 3, 63]


def assert_slices_agree(path: Path, array: Any, indexes: list[Any]) -> None:  # noqa: ANN401
    save_file({"x": array}, path)
    with safe_open(path, "numpy") as file:
        for index in indexes:
            got, expected = file.get_slice("x")[index], array[index]
            assert type(got) is type(expected), index
            assert bits({"x": got}) == bits({"x": expected}), index
            assert isinstance(got, np.generic) or got.flags.writeable


@pytest.mark.parametrize("dtype", DTYPES)
def test_slices_are_numpys(dtype: str, tmp_path: Path) -> None:
    indexes: list[Any] = [-1, S[-2:], S[:-1], S[3:1], S[:99], S[::2], S[::-1], S[..., 1], (), None]
    indexes += [S[1, 2], S[1, ..., 2], S[1:3, 5:0:-2], np.int8(2), [3, 0], S[:, [1]], True]
    assert_slices_agree(tmp_path / "m", any_bits(dtype, (4, 6)), indexes)


@pytest.mark.parametrize("shape", [(), (0, 3)])
def test_slices_keep_the_shape_of_scalars_and_empty_tensors(
    shape: tuple[int, ...], tmp_path: Path
) -> None:
    assert_slices_agree(tmp_path / "m", trained(shape), [..., (), None])


def test_random_slices_of_many_blocks_are_numpys(tmp_path: Path) -> None:
    array, rng = trained((5, 300, 170)), random.Random(1)

    def item(length: int) -> int | slice:
        start, stop = (rng.choice([None, rng.randint(-length - 2, length + 2)]) for _ in range(2))
        step = rng.choice([None, None, -1, 2, -3, 50, 10**30])
        return rng.randrange(-length, length) if rng.random() < 0.2 else slice(start, stop, step)

    indexes = [tuple(map(item, array.shape[: rng.randint(1, 3)])) for _ in range(300)]
    assert_slices_agree(tmp_path / "m", array, indexes)


@pytest.mark.parametrize("index", [4, -5, S[0, 0, 0], S[..., ...], S[::0], 1.0, "a", S[1.5:]])
def test_a_bad_index_raises_what_numpy_raises(index: Any, tmp_path: Path) -> None:  # noqa: ANN401
    array = trained((4, 6))
    save_file({"x": array}, tmp_path / "m")
    with pytest.raises((IndexError, TypeError, ValueError)) as expected:
        array[index]
    with safe_open(tmp_path / "m", "numpy") as file, pytest.raises(expected.type):
        file.get_slice("x")[index]


def test_a_tensor_or_a_slice_decodes_only_its_own_blocks(tmp_path: Path) -> None:
    tensors = {"big": trained((1000, 1000)), "small": trained((9,))}
    frame = hc.compress(safetensors.numpy.save(tensors))
    path = written(tmp_path / "damaged", flipped(frame, len(frame) // 2))
    with safe_open(path, "numpy") as file:
        assert np.array_equal(file.get_tensor("small"), tensors["small"])
        for index in S[:400], S[600:], S[900:950, 3:9], S[::999], S[::-333, 5]:
            assert np.array_equal(file.get_slice("big")[index], tensors["big"][index])
        with pytest.raises(hc.DamagedError, match="damaged: "):
            file.get_tensor("big")


def test_threads_share_an_open_file(tmp_path: Path) -> None:
    tensors = {str(n): trained((200, 300), n) for n in range(24)}
    save_file(tensors, tmp_path / "m")
    with safe_open(tmp_path / "m", "numpy") as file, ThreadPoolExecutor(6) as pool:
        loaded = dict(zip(tensors, pool.map(file.get_tensor, tensors), strict=True))
    assert bits(loaded) == bits(tensors)


@pytest.mark.skipif(sys.platform != "linux", reason="it counts system calls in /proc")
def test_the_reads_for_many_tensors_are_not_quadratic(tmp_path: Path) -> None:
    def reads() -> int:
        return int(Path("/proc/self/io").read_text().partition("syscr:")[2].split()[0])

    if not Path("/proc/self/io").exists():
        pytest.skip("this kernel does not count reads")
    tensors = {f"layer.{n}": trained((400,), n) for n in range(2000)}
    save_file(tensors, tmp_path / "m")
    before = reads()
    with safe_open(tmp_path / "m", "numpy") as file:
        loaded = {name: file.get_tensor(name) for name in random.Random(0).sample([*tensors], 2000)}
    assert reads() - before < 20 * len(tensors)
    assert bits(loaded) == bits(tensors)


def test_misuse_is_named(tmp_path: Path) -> None:
    path = tmp_path / "m"
    with pytest.raises(FileNotFoundError):
        load_file(path)
    with pytest.raises(IsADirectoryError):
        load_file(tmp_path)
    save_file({"x": trained((3,))}, path)
    with pytest.raises(ValueError, match="not 'jax'"):
        safe_open(path, "jax")
    with pytest.raises(ValueError, match="not 'cuda'"):
        safe_open(path, "numpy", "cuda")
    with safe_open(path, "numpy") as file, pytest.raises(KeyError, match="named 'y'"):
        file.get_tensor("y")
    with pytest.raises(ValueError, match="closed"):
        file.get_tensor("x")


def test_torch_and_ml_dtypes_are_optional(tmp_path: Path) -> None:
    save_file({"x": np.arange(3.0), "brain": any_bits("BF16", (2,))}, tmp_path / "m")
    source = """if True:
        import sys
        sys.modules["torch"] = sys.modules["ml_dtypes"] = sys.modules["safetensors"] = None
        from huffman_codec.safetensors import safe_open, save_file
        with safe_open(sys.argv[1], "numpy") as file:
            save_file({"x": file.get_tensor("x")}, sys.argv[1])
            try:
                file.get_tensor("brain")
            except ImportError as error:
                print(error)
    """
    assert "ml_dtypes package for BF16" in fresh_python(source, tmp_path / "m")
    assert load_file(tmp_path / "m")["x"].tolist() == [0, 1, 2]
