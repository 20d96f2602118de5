"""Shares a long list of work among the processor's cores, where the system makes that cheap and safe."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, TypeVar

Done = TypeVar("Done")
_LEAST_CHUNKS_TO_SHARE = 32
_MOST_HELPERS = 4  # each comes to hold its own copy of the rows that it reads
_work: Callable[[int], Any]


def _end_with(parent: int) -> None:
    """A parent that is killed cannot stop its helpers, and they would wait for work for ever."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


def _take_on(work: Callable[[int], Any], parent: int) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _do(indices: range) -> list[Any]:
    return [_work(index) for index in indices]


def in_chunks(work: Callable[[int], Done], count: int, size: int) -> Iterator[list[Done]]:
    """work(0), work(1) and so on, in order and `size` at a time.

    Forked helpers inherit what the work needs, but a program with threads cannot fork.
    """
    chunks = [range(start, min(start + size, count)) for start in range(0, count, size)]
    is_alone = threading.active_count() == 1 and threading.current_thread() is threading.main_thread()
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" and is_alone else 1
    if cores == 1 or len(chunks) < _LEAST_CHUNKS_TO_SHARE:
        yield from ([work(index) for index in chunk] for chunk in chunks)
        return

    pool = ProcessPoolExecutor(min(cores, _MOST_HELPERS), get_context("fork"), _take_on, (work, os.getpid()))
    try:
        yield from pool.map(_do, chunks)
    finally:
        pool.shutdown(cancel_futures=True)
