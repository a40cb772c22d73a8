"""The examples in the manual and the package's README."""

import doctest
import re
from pathlib import Path
from types import ModuleType

import pytest

import huffman_codec
from support import fresh_python

PACKAGE = Path(__file__).resolve().parents[1]


@pytest.mark.parametrize("page", ["README.md", "../README.md", "../docs/python.md"])
def test_a_pages_examples_run(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    if not (PACKAGE / page).exists():
        pytest.skip("the manual is only in the repository")
    examples = re.findall(r"```python\n(.*?)```", (PACKAGE / page).read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    assert any("assert" in example for example in examples)
    fresh_python("\n".join(examples))


@pytest.mark.parametrize("module", [huffman_codec, huffman_codec._codes])
def test_the_docstrings_are_true(module: ModuleType) -> None:
    results = doctest.testmod(module)
    assert (results.failed, results.attempted) == (0, 1)
