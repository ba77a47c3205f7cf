"""Shares the rows of a very long list among the processor's cores."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import ceil
from typing import TypeVar

from bfit_cad.isolation import ChildCrashed, ChildTimedOut, call_isolated

Item = TypeVar("Item")
Result = TypeVar("Result")

# These figures are our own.
FEWEST_ROWS_IN_SHARE = 750  # starting a process costs as much as a hundred rows
_MOST_ROWS_IN_SHARE = 2500  # a share's results come back in one piece, about 10 MB for this many
_MAX_PROCESSES = 8
_TIMEOUT_S = 1800


def process_count(row_count: int) -> int:
    """Return how many processes are worth starting for that many rows. 1 means none but this one."""
    return max(1, min(row_count // FEWEST_ROWS_IN_SHARE, usable_cores(), _MAX_PROCESSES))


def usable_cores() -> int:
    """Return the cores that this process may run on, which in a container can be far fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_shares(
    work: Callable[[Sequence[Item]], Result], rows: Sequence[Item], processes: int
) -> Iterator[tuple[int, Result]]:
    """Yield the result of each share of the rows, in their order, with the number of rows done so far.

    `work` is pickled. A share whose process cannot start or gives no answer is worked here instead.
    """
    rounds = ceil(len(rows) / (processes * _MOST_ROWS_IN_SHARE))
    size = ceil(len(rows) / (processes * rounds))
    shares = [rows[start : start + size] for start in range(0, len(rows), size)]

    threads = ThreadPoolExecutor(processes)  # they only wait for the processes
    try:
        futures = [threads.submit(call_isolated, work, share, timeout_s=_TIMEOUT_S) for share in shares]
        done = 0
        for share, future in zip(shares, futures, strict=True):
            try:
                result = future.result()
            except (ChildCrashed, ChildTimedOut, OSError):
                result = work(share)
            done += len(share)
            yield done, result
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
