"""Whole calls on a buffer so large that each result is new memory from the system."""

from collections.abc import Callable
from functools import partial

import numpy as np

from arrays import Array
from contenders import Blosc2
from huffman_codec import compress, decompress
from race import means, print_table, race

SIZE = 200_000_000


def speeds(source: Array, rounds: int) -> dict[str, float]:
    """Of each call on `source`, repeated up to the size, over that of the peer on one thread."""
    array = np.resize(source, (-(-SIZE // source[0].nbytes), *source.shape[1:]))
    peer, frame, out = Blosc2("ZSTD"), compress(array), np.empty_like(array)
    if decompress(frame, threads=0) != array.tobytes():
        raise SystemExit("a round trip failed")
    writes: dict[str, Callable[[], object]] = {
        "compress": partial(compress, array),
        "compress(threads=2)": partial(compress, array, threads=2),
    }
    reads: dict[str, Callable[[], object]] = {
        "decompress": partial(decompress, frame),
        "decompress(threads=2)": partial(decompress, frame, threads=2),
        "decompress(out=)": partial(decompress, frame, out),
    }
    peers = [partial(peer.encode, array), partial(peer.decode, peer.encode(array))]
    found: dict[str, float] = {}
    for theirs, ours in zip(peers, [writes, reads], strict=True):
        their_time, *times = race([theirs, *ours.values()], rounds)
        found |= {name: their_time / time for name, time in zip(ours, times, strict=True)}
    return found


def large(arrays: dict[str, Array], rounds: int) -> None:
    results = [speeds(array, rounds) for array in arrays.values()]
    figures = means([list(result.values()) for result in results])
    rows = [(name, [figure]) for name, figure in zip(results[0], figures, strict=True)]
    print_table(["On 200 MB", "Speed over blosc2 zstd's"], rows)
