"""`examples/read_tensor.py`, against the safetensors package."""

import subprocess
import sys
from pathlib import Path

import ml_dtypes
import pytest
from safetensors.numpy import load_file, save_file

import huffman_codec as hc
import read_tensor as example
from support import field, flipped

TENSORS = {
    "big": field((600, 500), "f4"),
    "brain": field((40, 30), ml_dtypes.bfloat16),
    "empty": field((0, 3), "f2"),
    "mask": field((9,), "?"),
    "step": field((), "i8"),
}


@pytest.fixture
def model(tmp_path: Path) -> Path:
    plain, packed = tmp_path / "model.safetensors", tmp_path / "model.safetensors.huf"
    save_file(TENSORS, plain, metadata={"format": "np"})
    packed.write_bytes(hc.compress(plain.read_bytes()))
    return packed


@pytest.mark.parametrize("name", TENSORS)
def test_each_tensor_is_read(model: Path, name: str) -> None:
    got, saved = example.read_tensor(model, name), TENSORS[name]
    assert (got.dtype, got.shape, got.tobytes()) == (saved.dtype, saved.shape, saved.tobytes())


def test_the_rest_is_not_decoded(model: Path) -> None:
    frame = model.read_bytes()
    model.write_bytes(flipped(frame, len(frame) // 2))
    assert example.read_tensor(model, "brain").tobytes() == TENSORS["brain"].tobytes()
    with pytest.raises(hc.Error):
        example.read_tensor(model, "big")


def test_the_script_lists_prints_and_complains(model: Path) -> None:
    def run(*arguments: str) -> tuple[int, str]:
        line = [sys.executable, example.__file__, str(model), *arguments]
        ran = subprocess.run(line, capture_output=True, text=True, check=False)
        return ran.returncode, ran.stdout + ran.stderr

    assert "('big', 'F32', [600, 500])\n" in run()[1]
    assert run("step") == (0, f"{TENSORS['step']}\n")
    assert run("other") == (1, f"{model}: there is no tensor named 'other'\n")
    model.write_bytes(hc.compress(b"some other content"))
    assert run() == (1, f"{model}: the content is not in safetensors format\n")


def test_real_models_agree_with_safetensors(corpus: Path, tmp_path: Path) -> None:
    paths = sorted(corpus.glob("arrays/*.safetensors"))
    assert paths
    packed = tmp_path / "model.huf"
    for path in paths:
        packed.write_bytes(hc.compress(path.read_bytes()))
        for name, saved in load_file(path).items():
            got = example.read_tensor(packed, name)
            assert (got.dtype, got.shape) == (saved.dtype, saved.shape), (path, name)
            assert got.tobytes() == saved.tobytes(), (path, name)
