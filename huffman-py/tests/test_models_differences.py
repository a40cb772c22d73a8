"""A fine-tune as a difference from its base."""

import json
from pathlib import Path
from typing import Any

import ml_dtypes
import numpy as np
import pytest
import safetensors
import safetensors.numpy
import xxhash

import huffman_codec as hc
from huffman_codec.safetensors import load_file, safe_open, save_file
from support import Command
from weights import DTYPES, Tensors, any_bits, bits, by_hand, trained, tuned, written

GOLDEN = Path(__file__).parent / "golden"
CHUNK = 1 << 20

BASE = {"emb.weight": trained((600, 500)), "fc.weight": trained((10, 70), 1), "old": trained((5,))}
TUNED = {name: tuned(BASE[name]) for name in ["emb.weight", "fc.weight"]} | {"new": trained((3,))}


@pytest.fixture
def base(tmp_path: Path) -> Path:
    return written(tmp_path / "model.safetensors", safetensors.numpy.save(BASE))


@pytest.fixture
def difference(tmp_path: Path, base: Path) -> Path:
    save_file(TUNED, tmp_path / "tuned.huf", {"format": "pt"}, base=base)
    return tmp_path / "tuned.huf"


def split(path: Path) -> tuple[dict[str, Any], bytes]:
    """The manifest of a difference file, and the safetensors file after it."""
    content = hc.decompress(path.read_bytes())
    assert content[:8] == b"HUFDIFF\x01"
    end = 16 + int.from_bytes(content[8:16], "little")
    return json.loads(content[16:end]), content[end:]


def shard(folder: Path, shards: dict[str, Tensors], weight_map: dict[str, str]) -> Path:
    folder.mkdir()
    for name, tensors in shards.items():
        (save_file if name.endswith(".huf") else safetensors.numpy.save_file)(
            tensors, folder / name
        )
    index = json.dumps({"metadata": {"total_size": 1}, "weight_map": weight_map})
    return written(folder / "model.safetensors.index.json", index.encode())


def test_a_fine_tune_is_smaller_and_comes_back(difference: Path, base: Path) -> None:
    assert difference.stat().st_size < 0.65 * base.stat().st_size
    assert bits(load_file(difference, base=base)) == bits(TUNED)
    with safe_open(difference, "numpy", base=base) as file:
        assert (file.keys(), file.metadata()) == (sorted(TUNED), {"format": "pt"})
        for index in np.s_[520:530], np.s_[::-7, 3:9], np.s_[-1, -1]:
            assert np.array_equal(file.get_slice("emb.weight")[index], TUNED["emb.weight"][index])


def test_a_model_of_many_chunks_comes_back(tmp_path: Path) -> None:
    old = {"a": trained((1001,)), "b": trained((1201, 2003), 1)}
    new = {name: tuned(array) for name, array in old.items()} | {"ab": trained((700, 500), 2)}
    save_file(old, tmp_path / "base")
    save_file(new, tmp_path / "new", base=tmp_path / "base")
    with safe_open(tmp_path / "new", "numpy", base=tmp_path / "base") as file:
        assert bits(file.get_tensors()) == bits(new)
        assert np.array_equal(file.get_slice("b")[7:-7], new["b"][7:-7])


@pytest.mark.parametrize("dtype", DTYPES)
def test_any_bits_of_every_type_come_back(dtype: str, tmp_path: Path) -> None:
    old = {"x": any_bits(dtype, (40_000,)), "empty": any_bits(dtype, (0, 3))}
    new = old | {"x": np.concatenate([any_bits(dtype, (2000,), 1), old["x"][2000:]])}
    save_file(old, tmp_path / "base")
    save_file(new, tmp_path / "new", base=tmp_path / "base")
    assert split(tmp_path / "new")[0]["differences"]["x"] == "x"
    assert bits(load_file(tmp_path / "new", base=tmp_path / "base")) == bits(new)


@pytest.mark.parametrize(("ours", "theirs"), [("bert.", ""), ("", "model.bert."), ("a.", "b.")])
def test_names_match_past_a_prefix(ours: str, theirs: str, tmp_path: Path) -> None:
    layers = {f"layer.{n}.weight": trained((50, 50), n) for n in range(12)}
    save_file({theirs + name: array for name, array in layers.items()}, tmp_path / "base")
    new = {ours + name: tuned(array) for name, array in layers.items()}
    save_file(new, tmp_path / "new", base=tmp_path / "base")
    assert split(tmp_path / "new")[0]["differences"] == {ours + n: theirs + n for n in layers}
    assert bits(load_file(tmp_path / "new", base=tmp_path / "base")) == bits(new)


@pytest.mark.parametrize(
    "other",
    [trained((11, 70), 1), BASE["fc.weight"].reshape(70, 10), BASE["fc.weight"].view("i4")],
    ids=["11 rows for 10", "another shape", "another type"],
)
def test_a_tensor_with_no_match_is_stored_whole(other: Any, base: Path, tmp_path: Path) -> None:  # noqa: ANN401
    new = TUNED | {"fc.weight": other}
    save_file(new, tmp_path / "new", base=base)
    assert split(tmp_path / "new")[0]["differences"] == {"emb.weight": "emb.weight"}
    assert bits(load_file(tmp_path / "new", base=base)) == bits(new)


def test_a_tensor_that_was_trained_afresh_is_stored_whole(base: Path, tmp_path: Path) -> None:
    save_file({"emb.weight": trained((600, 500), 7)}, tmp_path / "new", base=base)
    assert split(tmp_path / "new")[0]["differences"] == {}


def test_a_base_is_its_content_in_any_form(difference: Path, base: Path, tmp_path: Path) -> None:
    # The index decides: "fc.weight" is in both shards, and "stray" is no part of the model.
    decoys = {"fc.weight": trained((10, 70), 5), "stray": trained((2,))}
    rest = {name: BASE[name] for name in ["fc.weight", "old"]}
    shards = {"a": {"emb.weight": BASE["emb.weight"]} | decoys, "b.huf": rest}
    index = shard(tmp_path / "shards", shards, {"fc.weight": "b", "old": "b", "emb.weight": "a"})
    packed = written(tmp_path / "packed", hc.compress(base.read_bytes()))
    for form in packed, index, index.parent, base.parent:
        assert bits(load_file(difference, base=form)) == bits(TUNED)
        save_file(TUNED, tmp_path / "again", {"format": "pt"}, base=form)
        assert (tmp_path / "again").read_bytes() == difference.read_bytes()


def test_a_missing_shard_is_named(difference: Path, tmp_path: Path) -> None:
    index = shard(tmp_path / "shards", {"a": BASE}, dict.fromkeys(BASE, "a") | {"old": "b"})
    with pytest.raises(ValueError, match="shard 'b' is missing"):
        load_file(difference, base=index)
    with pytest.raises(ValueError, match="shard 'b' is missing"):
        save_file(TUNED, tmp_path / "new", base=index)
    safetensors.numpy.save_file({}, index.parent / "b")
    with pytest.raises(ValueError, match="shard 'b' has no tensor 'old'"):
        load_file(difference, base=index)


def test_a_missing_base_is_a_value_error(difference: Path, tmp_path: Path) -> None:
    (tmp_path / "empty").mkdir()
    for base in None, tmp_path / "nothing", tmp_path / "empty":
        with pytest.raises(ValueError, match="the base is missing"):
            safe_open(difference, "numpy", base=base)


@pytest.mark.parametrize("name", BASE)
def test_a_base_with_one_bit_changed_is_refused(name: str, difference: Path, base: Path) -> None:
    changed = BASE[name].copy()
    changed.reshape(-1).view("u4")[-1] ^= 1
    safetensors.numpy.save_file(BASE | {name: changed}, base)
    with pytest.raises(ValueError, match=f"wrong base: its tensor '{name}'"):
        load_file(difference, base=base)
    if name in TUNED:
        with pytest.raises(ValueError, match="wrong base"):
            safe_open(difference, "numpy", base=base).get_slice(name)[-1]


def test_another_model_is_the_wrong_base(difference: Path, base: Path) -> None:
    for other in TUNED, BASE | {"more": trained((1,))}, BASE | {"old": trained((6,))}:
        save_file(other, base)
        with pytest.raises(ValueError, match="wrong base"):
            safe_open(difference, "numpy", base=base)
    with pytest.raises(ValueError, match="cannot be a base"):
        load_file(difference, base=difference)
    with pytest.raises(ValueError, match="the base cannot be read"):
        load_file(difference, base=written(base, b"not a model"))


def test_saving_over_the_base_is_refused(base: Path, tmp_path: Path) -> None:
    index = shard(tmp_path / "shards", {"a": BASE}, dict.fromkeys(BASE, "a"))
    link = tmp_path / "link"
    link.symlink_to(base)
    for target, given in (base, base), (base, link), (index, index), (index.parent / "a", index):
        before = target.read_bytes()
        with pytest.raises(ValueError, match="part of the base"):
            save_file(TUNED, target, base=given)
        assert target.read_bytes() == before


def test_nothing_takes_differences_for_weights(
    difference: Path, base: Path, tmp_path: Path, command: Command
) -> None:
    plain = written(tmp_path / "plain", command(difference.read_bytes(), "-d"))
    with pytest.raises(safetensors.SafetensorError):
        safetensors.numpy.load_file(plain)
    with pytest.raises(ValueError, match="the base is missing"):
        load_file(plain)
    assert bits(load_file(plain, base=base)) == bits(TUNED)


@pytest.mark.parametrize(
    "change",
    [{"base": []}, {"base": {}}, {"differences": None}, {"differences": {"new": "old"}}],
    ids=str,
)
def test_a_bad_manifest_is_refused(change: dict[str, Any], difference: Path, base: Path) -> None:
    manifest, rest = split(difference)
    difference.write_bytes(b"HUFDIFF\x01" + by_hand(manifest | change, rest))
    with pytest.raises(ValueError, match="the manifest"):
        load_file(difference, base=base)


def test_a_later_version_is_refused(difference: Path, base: Path) -> None:
    difference.write_bytes(b"HUFDIFF\x02" + by_hand(*split(difference)))
    with pytest.raises(hc.NewerVersionError):
        load_file(difference, base=base)


def test_the_golden_file_opens() -> None:
    loaded = load_file(GOLDEN / "difference.huf", base=GOLDEN / "base.huf")
    assert bits(loaded) == bits(load_file(GOLDEN / "tuned.huf"))
    assert {np.dtype(dtype) for dtype in DTYPES.values()} == {a.dtype for a in loaded.values()}
    assert loaded["tuned.long"].dtype == ml_dtypes.bfloat16
    assert loaded["tuned.long"].nbytes > CHUNK


def test_the_golden_file_is_as_specified() -> None:
    """Decodes it as docs/models.md says, with none of the loader's code."""
    manifest, rest = split(GOLDEN / "difference.huf")
    base, expected = (
        dict(safetensors.deserialize(hc.decompress((GOLDEN / name).read_bytes())))
        for name in ["base.huf", "tuned.huf"]
    )
    for tensor in base.values():
        tensor["checksums"] = [xxhash.xxh3_64_hexdigest(c) for c in chunks(tensor["data"])]
    keys = ["dtype", "shape", "checksums"]
    assert manifest["base"] == {name: {k: tensor[k] for k in keys} for name, tensor in base.items()}
    tensors = dict(safetensors.deserialize(rest))
    assert {tensors[name]["dtype"] for name in manifest["differences"]} == DTYPES.keys()
    for name, source in manifest["differences"].items():
        pairs = zip(chunks(tensors[name]["data"]), chunks(base[source]["data"]), strict=True)
        tensors[name]["data"] = b"".join(restore(tensors[name]["dtype"], *pair) for pair in pairs)
    assert tensors == expected


def chunks(data: bytes) -> list[bytes]:
    return [data[start : start + CHUNK] for start in range(0, len(data), CHUNK)]


def restore(dtype: str, differences: bytes, base: bytes) -> bytes:
    size = 4 if dtype == "C64" else np.dtype(DTYPES[dtype]).itemsize
    exponents = {"F64": 11, "F32": 8, "C64": 8, "BF16": 8, "F16": 5, "F8_E5M2": 5, "F8_E4M3": 4}
    width, exponent = 8 * size, exponents.get(dtype.removesuffix("FNUZ"), 0)

    def ordered(numbers: Any) -> Any:  # noqa: ANN401
        negative = numbers >> (width - 1) if exponent else 0
        return numbers ^ negative * (2 ** (width - 1) - 1)

    old = np.frombuffer(base, f"<u{size}")
    zigzag = np.empty_like(old)
    order = np.argsort(old >> (width - 1 - exponent) & (2**exponent - 1), kind="stable")
    zigzag[order] = np.frombuffer(differences, old.dtype)
    return bytes(ordered(ordered(old) + (zigzag >> 1 ^ -(zigzag & 1))).data)
