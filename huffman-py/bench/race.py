"""Timing and tables."""

import math
import statistics
import time
from collections.abc import Callable, Sequence

# A turn repeats its job for about this many seconds, so that the clock's step does not matter.
TURN = 0.005


def race(jobs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Gives the jobs `rounds` turns each, in rotation, and returns each one's best time for a run.

    Taking turns exposes every job to the same noise, and the best turn is the one with the least.
    """
    repeats = [math.ceil(TURN / max(_seconds(job, 1), 1e-7)) for job in jobs]
    turns = [list(map(_seconds, jobs, repeats)) for _ in range(rounds)]
    return [min(times) for times in zip(*turns, strict=True)]


def _seconds(job: Callable[[], object], repeats: int) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        job()
    return (time.perf_counter() - start) / repeats


def print_table(header: Sequence[str], rows: Sequence[tuple[str, Sequence[float]]]) -> None:
    """In Markdown."""
    print(f"| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for name, figures in rows:
        print(f"| {name} | {' | '.join(f'{figure:.3f}' for figure in figures)} |")
    print(flush=True)


def means(rows: Sequence[Sequence[float]]) -> list[float]:
    """The mean that suits ratios, of each column."""
    return [statistics.geometric_mean(column) for column in zip(*rows, strict=True)]
