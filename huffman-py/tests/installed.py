"""Tries an install, in an environment that has no other package. It needs no pytest."""

import importlib.metadata
import importlib.util
import io
import sys
from pathlib import Path

import huffman_codec

home = Path(huffman_codec.__file__).parent
assert home.is_relative_to(sys.prefix), home
assert importlib.util.find_spec("numpy") is None

text = b"so much depends upon a red wheel barrow\n" * 9000
frame = huffman_codec.compress(text)
assert len(frame) < len(text) * 0.6
assert huffman_codec.decompress(frame) == text
with huffman_codec.open(io.BytesIO(frame)) as file:
    file.seek(-7, io.SEEK_END)
    assert file.read() == b"barrow\n"
assert huffman_codec.codes("aab") == {"b": "0", "a": "1"}

package = importlib.metadata.distribution("huffman-codec")
assert package.version == huffman_codec.__version__
assert "-abi3-" in (package.read_text("WHEEL") or "")
assert all("extra ==" in requirement for requirement in package.requires or [])
entry_points = {(entry.group, entry.name) for entry in package.entry_points}
assert entry_points == {
    ("numcodecs.codecs", "huffman"),
    ("zarr.codecs", "huffman"),
    ("zarr.codecs", "numcodecs.huffman"),
}
names = {path.name for path in package.files or []}
assert names >= {"py.typed", "_native.pyi", "LICENSE-APACHE", "LICENSE-MIT"}, names
