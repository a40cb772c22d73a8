"""Measures the Python package. Every figure is a ratio of jobs that take turns in one process.

alone     size and speed beside blosc2 and pcodec
zarr      the same, through a Zarr store
overhead  the time of decompress(out=) over that of the Rust call, at 1 MB and up
threads   the work of two Python threads over that of one, in the same time
large     the speed on 200 MB, where page faults count, over that of blosc2 with zstd
"""

import argparse
import ctypes
import statistics
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import huffman_codec
from arrays import Array, load
from contenders import ALONE, STORES, Entry
from large import large
from race import means, print_table, race

LIBRARY = Path(__file__).resolve().parents[2] / "target/release/libhuffman.so"
OVERHEAD_SIZES = [1_000_000, 4_000_000, 32_000_000]
# Each thread's share of a turn: enough that starting it does not count.
THREAD_BYTES = 32_000_000


def check(content: bytes | Array, array: Array) -> None:
    if (content if isinstance(content, bytes) else content.tobytes()) != array.tobytes():
        raise SystemExit("a round trip failed")


def compare(
    contenders: dict[str, Callable[[Array], Entry]], arrays: dict[str, Array], rounds: int
) -> None:
    """Each array's sizes, and then the means of size and speed against the first contender."""
    sizes: list[tuple[str, list[float]]] = []
    ratios: list[list[list[float]]] = [[] for _ in contenders]
    for name, array in arrays.items():
        entries = [enter(array) for enter in contenders.values()]
        writes = race([entry.write for entry in entries], rounds)
        reads = race([entry.read for entry in entries], rounds)
        shares = [entry.size() / array.nbytes for entry in entries]
        sizes.append((name, shares))
        for n, entry in enumerate(entries):
            check(entry.read(), array)
            ratios[n].append([shares[n] / shares[0], writes[0] / writes[n], reads[0] / reads[n]])
    print_table(["Size over the array's", *contenders], sizes)
    header = [f"Against {next(iter(contenders))}", "Size", "Compressing", "Decompressing"]
    print_table(header, list(zip(contenders, map(means, ratios), strict=True)))


def rust_call(library: Path, frame: bytes, out: Array) -> Callable[[], None]:
    """`huffman_core::decompress`, behind the C library's few checks of pointers."""
    function = ctypes.CDLL(str(library)).huffman_decompress
    source = (ctypes.c_char_p(frame), ctypes.c_size_t(len(frame)))
    target = (ctypes.c_void_p(out.ctypes.data), ctypes.c_size_t(out.nbytes))
    arguments = (*source, *target, ctypes.byref(ctypes.c_size_t()))

    def call() -> None:
        if function(*arguments) != 0:
            raise SystemExit("the Rust call failed")

    return call


def overhead(library: Path, arrays: dict[str, Array], rounds: int) -> None:
    rows: list[tuple[str, list[float]]] = []
    for size in OVERHEAD_SIZES:
        ratios = []
        for source in arrays.values():
            array = np.resize(source, (-(-size // source[0].nbytes), *source.shape[1:]))
            frame, out = huffman_codec.compress(array), np.empty_like(array)
            jobs: list[Callable[[], object]] = [
                rust_call(library, frame, out),
                partial(huffman_codec.decompress, frame, out),
                partial(huffman_codec.decompress, bytearray(frame), out),
            ]
            for job in jobs:
                out.fill(0)
                job()
                check(out, array)
            rust, *ours = race(jobs, rounds)
            ratios.append([time / rust for time in ours])
        columns = zip(*ratios, strict=True)
        figures = [sum_up(c) for c in columns for sum_up in (statistics.geometric_mean, max)]
        rows.append((f"{size // 1_000_000} MB", figures))
    header = ["Time over the Rust call's", "From bytes", "At worst", "From a bytearray", "At worst"]
    print_table(header, rows)


def scaling(jobs: list[Callable[[], object]], repeats: int, rounds: int) -> float:
    """How much sooner the jobs are done on a thread each than on one thread."""

    def repeat(job: Callable[[], object]) -> None:
        for _ in range(repeats):
            job()

    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(len(jobs)) as many:
        turns = [lambda: list(one.map(repeat, jobs)), lambda: list(many.map(repeat, jobs))]
        serial, parallel = race(turns, rounds)
    return serial / parallel


def threads(arrays: dict[str, Array], rounds: int) -> None:
    rows = []
    for name, array in arrays.items():
        copies = [array.copy(), array.copy()]
        frames = list(map(huffman_codec.compress, copies))
        calls: list[list[Callable[[], object]]] = [
            [partial(huffman_codec.compress, copy) for copy in copies],
            [partial(huffman_codec.decompress, frame) for frame in frames],
            [partial(huffman_codec.decompress, *pair) for pair in zip(frames, copies, strict=True)],
        ]
        repeats = -(-THREAD_BYTES // array.nbytes)
        rows.append((name, [scaling(jobs, repeats, rounds) for jobs in calls]))
        for copy in copies:
            check(copy, array)
    rows.append(("Geometric mean", means([figures for _, figures in rows])))
    print_table(["Two threads over one", "compress", "decompress", "decompress(out=)"], rows)


def main() -> None:
    suites = ["alone", "zarr", "overhead", "threads", "large"]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path, help=".npy files, or a .tsv list of arrays")
    parser.add_argument("--suite", choices=suites, action="append", help="the default is all")
    parser.add_argument("--rounds", type=int, default=15, help="turns for each job")
    parser.add_argument("--library", type=Path, default=LIBRARY, help="libhuffman, for overhead")
    arguments = parser.parse_args()
    chosen = arguments.suite or suites
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if "overhead" in chosen and not arguments.library.exists():
        parser.error(f"there is no {arguments.library}: run `cargo build --release`")

    arrays = {name: array for path in arguments.files for name, array in load(path)}
    runs: dict[str, Callable[[dict[str, Array], int], None]] = {
        "alone": partial(compare, ALONE),
        "zarr": partial(compare, STORES),
        "overhead": partial(overhead, arguments.library.resolve()),
        "threads": threads,
        "large": large,
    }
    for suite in chosen:
        print(f"## {suite}\n")
        runs[suite](arrays, arguments.rounds)


if __name__ == "__main__":
    main()
