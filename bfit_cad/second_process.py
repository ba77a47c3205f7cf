"""A second Python process that works beside this one, since the CAD kernel and Python keep to one core each.

It only saves time. Whatever it cannot do, for whatever reason, is done in this process instead.
"""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, Generic, Self, TypeVar

from bfit_cad.isolation import child_command, child_environment, private_output, usable_cores

_Result = TypeVar("_Result")

_NO_ANSWER = b""
_MOST_CALLS_AWAITED = 1  # with more than this ahead of it, a call is made sooner here
_LENGTH_BYTES = 8  # each message starts with its length


class Pending(Generic[_Result]):
    """A call that was handed over."""

    def __init__(self, call: Callable[[], _Result], answer: Future[bytes], earlier: Sequence[Future[bytes]]) -> None:
        self._call, self._answer, self._earlier = call, answer, earlier

    def done(self) -> bool:
        """Whether the second process has finished with it."""
        return self._answer.done()

    def result(self) -> _Result:
        """Return the result, making the call here if it is far back in the queue.

        One that failed there is made here too, and so raises its error as any other would.
        """
        if sum(not answer.done() for answer in self._earlier) > _MOST_CALLS_AWAITED:
            return self._call()
        answer = self._answer.result()
        if answer == _NO_ANSWER:
            return self._call()
        result: _Result = pickle.loads(answer)
        return result


class SecondProcess:
    """Makes calls in the order in which they are handed over. It serves one thread, and ends with its `with` block.

    Until `start` is called there is no process, and each call is made when its result is asked for.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._awaited: deque[Future[bytes]] = deque()
        self._lock = threading.Lock()
        self.is_running = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """End the process, if there is one, and wait until it has gone."""
        process = self._process
        if process and process.stdin and process.stdout and not process.stdout.closed:
            process.kill()
            # On Windows the process may be only a launcher. The Python behind it ends when its pipe closes.
            with contextlib.suppress(OSError):
                process.stdin.close()
            self._listener.join()
            process.stdout.close()
            process.wait()

    def start(self) -> None:
        """Start the process, if there is a core for it and this is an ordinary Python."""
        if self._process or usable_cores() < 2 or not _is_plain_python():
            return
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        if sys.platform == "win32":
            pipes["creationflags"] = subprocess.CREATE_NO_WINDOW
        with contextlib.suppress(OSError):
            self._process = subprocess.Popen(child_command(__name__), env=child_environment(), **pipes)
            self.is_running = True
            self._listener.start()

    def submit(self, function: Callable[..., _Result], *arguments: Any) -> Pending[_Result]:
        """Hand over a call. The function, its arguments and its result must be fit for pickling."""
        call = partial(function, *arguments)
        answer: Future[bytes] = Future()
        with self._lock:
            if not self.is_running:
                answer.set_result(_NO_ANSWER)
                return Pending(call, answer, earlier=())
            earlier = list(self._awaited)
            self._awaited.append(answer)
        assert self._process and self._process.stdin
        with contextlib.suppress(OSError):  # the process has gone, which the listener is about to notice
            _send(self._process.stdin, pickle.dumps(call))
        return Pending(call, answer, earlier)

    def _listen(self) -> None:
        assert self._process and self._process.stdout
        with contextlib.suppress(EOFError, OSError, IndexError):
            while True:
                answer = _receive(self._process.stdout)
                with self._lock:
                    self._awaited.popleft().set_result(answer)
        with self._lock:
            self.is_running = False
            while self._awaited:
                self._awaited.popleft().set_result(_NO_ANSWER)


def _is_plain_python() -> bool:
    """Whether `sys.executable` is Python, and not a program that has Python built in."""
    return Path(sys.executable or "").name.lower().startswith("python")


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    def read(length: int) -> bytes:
        data = pipe.read(length)
        if len(data) < length:
            raise EOFError
        return data

    return read(int.from_bytes(read(_LENGTH_BYTES)))


def _serve() -> None:
    """Answer calls until the first process closes its pipe or dies. Neither process ever waits for a full pipe."""
    gc.set_threshold(200_000, 20, 20)  # imports make many objects that all stay in use
    # Both pipes get copies of their own, so that no library that prints or asks for input can touch them.
    calls_pipe, answers_pipe = os.fdopen(os.dup(0), "rb"), private_output()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    calls: SimpleQueue[bytes] = SimpleQueue()
    answers: SimpleQueue[bytes] = SimpleQueue()

    def keep_doing(step: Callable[[], None]) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                step()
        os._exit(0)

    for step in (lambda: calls.put(_receive(calls_pipe)), lambda: _send(answers_pipe, answers.get())):
        threading.Thread(target=keep_doing, args=[step], daemon=True).start()
    while True:
        call = calls.get()
        try:
            answers.put(pickle.dumps(pickle.loads(call)()))
        except Exception:
            answers.put(_NO_ANSWER)


if __name__ == "__main__":
    _serve()
