import os
import subprocess
from pathlib import Path

import pytest

from support import Command

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def command() -> Command:
    """Runs `huffman` on some input, and returns its output."""
    path = Path(os.environ.get("HUFFMAN_COMMAND", ROOT / "target/debug/huffman"))
    if "HUFFMAN_COMMAND" not in os.environ and not path.exists():
        pytest.skip("run `cargo build`, or set HUFFMAN_COMMAND to the huffman command")

    def run(data: bytes, *arguments: str) -> bytes:
        ran = subprocess.run([path, *arguments], input=data, stdout=subprocess.PIPE, check=True)
        return ran.stdout

    return run


@pytest.fixture(scope="session")
def corpus() -> Path:
    """Other people's files."""
    if "HUFFMAN_DATA" not in os.environ:
        pytest.skip("set HUFFMAN_DATA to a folder with corpus/")
    return Path(os.environ["HUFFMAN_DATA"]) / "corpus"
