"""PyTorch's tensors, and the examples in docs/models.md and README.md, which need transformers."""

import importlib.util
import re
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import safetensors

import huffman_codec as hc
from huffman_codec.safetensors import load_file, safe_open, save_file
from support import fresh_python
from weights import WHOLE_BYTES, any_bits, trained, tuned, written

torch = pytest.importorskip("torch")
oracle = pytest.importorskip("safetensors.torch")

ROOT = Path(__file__).resolve().parents[2]


def bits(tensors: dict[str, Any]) -> dict[str, object]:
    def content(tensor: Any) -> bytes:  # noqa: ANN401
        dense = torch.empty(tensor.numel(), dtype=tensor.dtype)
        dense.view(tensor.shape).copy_(tensor.detach())
        return bytes(dense.view(torch.uint8).tolist())

    return {name: (t.dtype, t.shape, content(t)) for name, t in tensors.items()}


@pytest.mark.parametrize("dtype", [*WHOLE_BYTES, "F4"])
def test_every_type_agrees_with_safetensors(dtype: str, tmp_path: Path) -> None:
    path, shapes = tmp_path / "m", [(3, 4), (0, 2)] + [()] * (dtype != "F4")
    save_file({str(shape): any_bits(dtype, shape) for shape in shapes}, path)
    plain = hc.decompress(path.read_bytes())
    loaded = load_file(path, framework="pt")
    assert bits(loaded) == bits(oracle.load_file(written(tmp_path / "plain", plain)))
    save_file(loaded, path)
    assert hc.decompress(path.read_bytes()) == plain


def test_any_layout_is_saved_by_its_values(tmp_path: Path) -> None:
    weight = torch.from_numpy(trained((4, 6)))
    tensors = {
        "tied": weight,
        "tied too": weight,
        "parameter": torch.nn.Parameter(weight),
        "transposed": weight.bfloat16().T,
        "stepped": weight[1:, ::2],
        "expanded": weight[0].expand(5, 6),
        "conjugate": torch.complex(weight, weight).conj(),
        "negated": torch.complex(weight, weight).conj().imag,
    }
    save_file(tensors, tmp_path / "m")
    assert bits(load_file(tmp_path / "m", "pt")) == bits(tensors)
    for bad in weight.to_sparse(), weight.to("meta"):
        with pytest.raises(ValueError, match="'bad' is sparse"):
            save_file({"bad": bad}, tmp_path / "m")


def test_slices_are_numpys(tmp_path: Path) -> None:
    array, s = trained((4, 6)), np.s_
    save_file({"x": array}, tmp_path / "m")
    indexes: list[Any] = [-1, s[3:1], s[::-1], s[:1, :1], s[0::-1], s[..., 1], (), None, s[1, 2]]
    with safe_open(tmp_path / "m", "pt") as file:
        for index in indexes:
            expected = torch.from_numpy(np.array(array[index]).copy())
            assert bits({"x": file.get_slice("x")[index]}) == bits({"x": expected}), index


def test_tensors_go_to_the_device(tmp_path: Path) -> None:
    save_file({"x": trained((2,))}, tmp_path / "m")
    assert load_file(tmp_path / "m", "pt", device="meta")["x"].is_meta


def test_a_fine_tune_comes_back_and_safetensors_can_save_it(tmp_path: Path) -> None:
    old = {name: trained((50, 60), seed) for seed, name in enumerate("ab")}
    base = {name: torch.from_numpy(array).bfloat16() for name, array in old.items()}
    new = {name: torch.from_numpy(tuned(array)).bfloat16() for name, array in old.items()}
    oracle.save_file(base, tmp_path / "base")
    save_file(new, tmp_path / "new", base=tmp_path / "base")
    loaded = load_file(tmp_path / "new", "pt", base=tmp_path / "base")
    assert bits(loaded) == bits(new)
    assert len(safetensors.deserialize(oracle.save(loaded))) == 2


# It makes the files that the examples take for granted: a tiny model, and a fine-tune of it.
MODELS = """
import os, torch, transformers, huffman_codec, pathlib
transformers.logging.disable_progress_bar()
torch.manual_seed(0)
sizes = dict(vocab_size=1000, dim=32, hidden_dim=64, n_heads=2, n_layers=1)
original = transformers.DistilBertForSequenceClassification(transformers.DistilBertConfig(**sizes))
original.distilbert.save_pretrained("base")
for parameter in original.parameters():
    parameter.data += 1e-5 * torch.randn_like(parameter)
original.eval().save_pretrained("tuned")
plain = pathlib.Path("tuned/model.safetensors")
plain.with_suffix(".safetensors.huf").write_bytes(huffman_codec.compress(plain.read_bytes()))
plain.unlink()
"""
CHECKS = """
tokens = torch.tensor([[1, 20, 300]])
assert torch.allclose(model(tokens).logits, original(tokens).logits, rtol=1e-4, atol=1e-8)
assert all(torch.equal(model.state_dict()[k], v) for k, v in original.state_dict().items())
assert os.path.getsize("tuned.huf") < 0.8 * os.path.getsize("tuned/model.safetensors.huf")
"""


def test_the_examples_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    if not importlib.util.find_spec("transformers"):
        pytest.skip("transformers is not installed")
    if not (ROOT / "docs").exists():
        pytest.skip("the manual is only in the repository")
    fence = rf"```python by=\S*{Path(__file__).name}\n(.*?)```"
    pages = [(ROOT / page).read_text() for page in ["README.md", "docs/models.md"]]
    readme, manual = ("\n".join(re.findall(fence, page, re.DOTALL)) for page in pages)
    assert "load_file" in readme
    monkeypatch.chdir(tmp_path)
    fresh_python("\n".join([MODELS, readme, manual, CHECKS]))
