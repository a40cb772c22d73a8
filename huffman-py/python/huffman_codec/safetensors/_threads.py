"""Runs jobs that release the GIL on all cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")

# Each thread has buffers of its own, and by this many the memory bus is the limit.
_MAX_THREADS = 8


def thread_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)


def in_parallel(jobs: Sequence[Callable[[], T]]) -> list[T]:
    """The results of `jobs`, in order, or the exception of the first that fails.

    The caller's thread takes part, so that this works where no other can start, as a
    `ThreadPoolExecutor` does not: under a limit on processes, or while the interpreter exits.
    """
    waiting = deque(enumerate(jobs))
    results: dict[int, T] = {}
    failures: dict[int, Exception] = {}

    def work() -> None:
        while not failures:
            try:
                index, job = waiting.popleft()
            except IndexError:
                return
            try:
                results[index] = job()
            except Exception as error:
                failures[index] = error

    helpers = []
    try:
        with suppress(RuntimeError):
            for _ in range(min(thread_count(), len(jobs)) - 1):
                helper = threading.Thread(target=work)
                helper.start()
                helpers.append(helper)
        work()
    finally:
        # After Ctrl-C, the helpers finish only the jobs that they have begun.
        waiting.clear()
        for helper in helpers:
            helper.join()
    if failures:
        raise failures[min(failures)]
    return [results[index] for index in range(len(jobs))]
