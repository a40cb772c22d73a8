"""Measures huffman_codec.safetensors on a model, beside the safetensors package and ZipNN.

Each model is measured as it is and with its f32 tensors cast to bf16. Files are loaded from the
page cache, on all cores. The loaders take turns, each turn in a new process, and the best turn
counts. ZipNN has a row if it is installed. It runs on Linux only.
"""

import argparse
import importlib.util
import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import ml_dtypes
import numpy as np
import safetensors.numpy
from numpy.typing import NDArray

import huffman_codec
from huffman_codec.safetensors import load_file, save_file
from race import print_table

Tensors: TypeAlias = dict[str, NDArray[Any]]


class Row(NamedTuple):
    name: str
    path: Path
    load: Callable[[Path], Tensors]


def zipnn_coder(dtype: str) -> Any:  # noqa: ANN401
    return importlib.import_module("zipnn").ZipNN(input_format="byte", bytearray_dtype=dtype)


def zipnn_load(dtype: str, path: Path) -> Tensors:
    """The whole file in one call, which is ZipNN's fastest way. It is not cut into tensors."""
    content = np.frombuffer(zipnn_coder(dtype).decompress(path.read_bytes()), np.uint8)
    return {"content": content}


def rows_of(tensors: Tensors, base: Tensors | None, folder: Path) -> list[Row]:
    """Writes a file for each row. The first is the one that the others are measured against."""
    plain, whole, saved = folder / "plain", folder / "whole", folder / "saved"
    safetensors.numpy.save_file(tensors, plain)
    whole.write_bytes(huffman_codec.compress(plain.read_bytes(), threads=0))
    save_file(tensors, saved)
    rows = [
        Row("safetensors, plain", plain, safetensors.numpy.load_file),
        Row("Ours, plain", plain, load_file),
        Row("Ours, as the command writes it", whole, load_file),
        Row("Ours, from save_file", saved, load_file),
    ]
    if base is not None:
        safetensors.numpy.save_file(base, folder / "base")
        save_file(tensors, folder / "difference", base=folder / "base")
        load = partial(load_file, base=folder / "base")
        rows.append(Row("Ours, a difference from a plain base", folder / "difference", load))
    if importlib.util.find_spec("zipnn"):
        dtype = max(tensors.values(), key=np.size).dtype.name
        # ZipNN rearranges its input in place.
        (folder / "zipnn").write_bytes(zipnn_coder(dtype).compress(bytearray(plain.read_bytes())))
        rows.append(Row("ZipNN", folder / "zipnn", partial(zipnn_load, dtype)))
    return rows


def turn(row: Row) -> tuple[float, float, int]:
    """The seconds of a first load and of a later one, and the bytes of memory that the first took.

    They differ since the allocator may keep what a load frees, and spare the next its page faults.
    """
    Path("/proc/self/clear_refs").write_text("5")  # This resets the peak.
    before = memory("VmRSS")
    first = seconds(row)
    peak = memory("VmHWM") - before
    seconds(row)
    return first, seconds(row), peak


def seconds(row: Row) -> float:
    start = time.perf_counter()
    _kept_until_timed = row.load(row.path)
    return time.perf_counter() - start


def memory(field: str) -> int:
    [kibibytes] = re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return 1024 * int(kibibytes)


def measure(title: str, tensors: Tensors, base: Tensors | None, rounds: int) -> None:
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["huffman_codec.safetensors", "ml_dtypes", "zipnn"])
    with tempfile.TemporaryDirectory() as folder, processes.Pool(1, maxtasksperchild=1) as pool:
        rows = rows_of(tensors, base, Path(folder))
        whole_file = {"content": np.fromfile(rows[0].path, np.uint8)}
        for row in rows:
            if not same(row.load(row.path), whole_file if row.name == "ZipNN" else tensors):
                raise SystemExit(f"a round trip failed: {row.name}")
        best = np.min([pool.map(turn, rows, chunksize=1) for _ in range(rounds)], axis=0)
        sizes = [row.path.stat().st_size for row in rows]
    plain_first, plain_later, _ = best[0]
    figures = [
        (
            row.name,
            [size / sizes[0], first / plain_first, later / plain_later, (peak - sizes[0]) / 1e6],
        )
        for row, size, (first, later, peak) in zip(rows, sizes, best, strict=True)
    ]
    title = f"{title}: {sizes[0] / 1e6:.0f} MB in {plain_first * 1e3:.0f} ms"
    print_table([title, "Size", "First load", "Third load", "Peak MB over the tensors"], figures)


def same(ours: Tensors, theirs: Tensors) -> bool:
    return ours.keys() == theirs.keys() and all(
        (array.dtype, array.shape, array.tobytes())
        == (theirs[name].dtype, theirs[name].shape, theirs[name].tobytes())
        for name, array in ours.items()
    )


def as_bf16(tensors: Tensors) -> Tensors:
    return {
        name: array.astype(ml_dtypes.bfloat16) if array.dtype == np.float32 else array
        for name, array in tensors.items()
    }


def fetch(model: str) -> Tensors:
    if not Path(model).exists():
        model = importlib.import_module("huggingface_hub").hf_hub_download(
            model, "model.safetensors"
        )
    return load_file(model)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("model", help="a .safetensors file, or the name of a Hugging Face model")
    parser.add_argument("--base", help="likewise, the model that it was fine-tuned from")
    parser.add_argument("--rounds", type=int, default=15, help="turns for each job")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    tensors, base = fetch(arguments.model), fetch(arguments.base) if arguments.base else None
    measure("As it is", tensors, base, arguments.rounds)
    measure("In bf16", as_bf16(tensors), base and as_bf16(base), arguments.rounds)


if __name__ == "__main__":
    main()
