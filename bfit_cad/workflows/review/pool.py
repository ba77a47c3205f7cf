"""Runs the items of a review in parallel, in processes whose crash or hang costs only the file they were on."""

import contextlib
import pickle
import subprocess
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from queue import SimpleQueue

from bfit_cad.isolation import child_command, child_environment, usable_cores
from bfit_cad.text.phrases import say
from bfit_cad.workflows.progress import Progress, tell
from bfit_cad.workflows.review.item_result import ItemResult, unreadable
from bfit_cad.workflows.review.worker import ReviewTask

# Both limits are our own.
MAX_WORKERS = 8  # each holds a CAD kernel and a model in memory
TIMEOUT_S = 1800  # for one item; long enough that only a reader that hangs reaches it
_EXIT_WAIT_S = 2  # a process that has closed its pipes ends at once
_KILLED = -9  # the return code after SIGKILL


class _WorkerProcess:
    """A process that reviews items, started when first needed and again after a crash."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def review(self, task: ReviewTask) -> ItemResult:
        """Return the item's result, or its failure if the process dies or hangs on it."""
        if self._process is None:
            self._process = _start_worker()
        process = self._process
        assert process.stdin and process.stdout
        watchdog = threading.Timer(TIMEOUT_S, process.kill)
        watchdog.start()
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            result: ItemResult = pickle.load(process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            # The process is gone. If the watchdog is still waiting, it was not the cause.
            if watchdog.is_alive() and _was_killed(process):
                cause = say("coverage.unreadable.killed", file=str(task.item.path))
            elif watchdog.is_alive():
                cause = say("design.unreadable.crashed", file=str(task.item.path))
            else:
                cause = say("design.unreadable.timed_out", file=str(task.item.path), seconds=TIMEOUT_S)
            self.stop()
            result = unreadable(task.item, cause)
        finally:
            watchdog.cancel()
        return result

    def stop(self) -> None:
        """End the process, if there is one, and close its pipes."""
        process, self._process = self._process, None
        if process:
            process.kill()
            with contextlib.suppress(OSError), process:
                process.wait()


def _was_killed(process: subprocess.Popen[bytes]) -> bool:
    """Whether the system ended the process outright, as Linux and macOS do when memory runs out."""
    with contextlib.suppress(subprocess.TimeoutExpired):
        return process.wait(_EXIT_WAIT_S) == _KILLED
    return False


def _start_worker() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        child_command("bfit_cad.workflows.review.worker"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=child_environment(),
    )


def review_all(tasks: Sequence[ReviewTask], progress: Progress | None) -> list[ItemResult]:
    """Return the results in the order of the tasks, whichever finishes first."""
    worker_count = min(len(tasks), usable_cores(), MAX_WORKERS)
    workers = [_WorkerProcess() for _ in range(worker_count)]
    idle: SimpleQueue[_WorkerProcess] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def review_when_free(task: ReviewTask) -> ItemResult:
        worker = idle.get()
        try:
            return worker.review(task)
        finally:
            idle.put(worker)

    # The threads only wait for the processes.
    threads = ThreadPoolExecutor(worker_count)
    try:
        futures = {threads.submit(review_when_free, task): task for task in tasks}
        for count, future in enumerate(as_completed(futures), 1):
            label = futures[future].item.label
            tell(progress, say("design.progress.reviewed", count=count, total=len(tasks), file=label))
        return [future.result() for future in futures]
    finally:
        # After Ctrl-C too, nothing is waited for and no process is left behind.
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.stop()
