"""Shares the work on a very long list among the processor's cores."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from math import ceil
from typing import TypeVar

from bfit_cad.isolation import ChildCrashed, ChildTimedOut, call_isolated, usable_cores

Item = TypeVar("Item")
Result = TypeVar("Result")

# These figures are our own.
FEWEST_ROWS_IN_SHARE = 750  # starting a process costs as much as a hundred rows
_MOST_ROWS_IN_SHARE = 5000  # a share's results come back in one piece, about 25 MB for this many
_MAX_PROCESSES = 8
_TIMEOUT_S = 1800


def process_count(row_count: int) -> int:
    """Return how many processes are worth starting for that many rows. 1 means none but this one."""
    return max(1, min(row_count // FEWEST_ROWS_IN_SHARE, usable_cores(), _MAX_PROCESSES))


@contextmanager
def meanwhile(work: Callable[[], Result], row_count: int) -> Iterator[Callable[[], Result]]:
    """Start the work in a process of its own if it is on that many rows, and yield what waits for its result.

    `work` is pickled. If it is small, or its process gives no answer, it is done here when the result is asked for.
    """
    if process_count(row_count) == 1:
        yield work
        return
    thread = ThreadPoolExecutor(1)  # it only waits for the process
    try:
        yield partial(_answer, thread.submit(call_isolated, work, timeout_s=_TIMEOUT_S), work)
    finally:
        thread.shutdown(wait=False)


def _answer(of_process: Future[Result], work: Callable[[], Result]) -> Result:
    try:
        return of_process.result()
    except (ChildCrashed, ChildTimedOut, OSError):
        return work()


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
            done += len(share)
            yield done, _answer(future, partial(work, share))
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
