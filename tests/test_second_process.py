"""The second process gives the same results as this one, and never outlives its use."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from bfit_cad import second_process
from bfit_cad.second_process import SecondProcess
from tests.support import GEARBOX, ROOT


@pytest.fixture
def second(monkeypatch):
    monkeypatch.setattr(second_process, "usable_cores", lambda: 2)
    with SecondProcess() as process:
        process.start()
        yield process


def test_calls_are_made_there_and_large_data_gets_through(second):
    large = b"x" * 3_000_000
    assert second.submit(os.getpid).result() != os.getpid()
    assert second.submit(print, "noise").result() is None
    first, other = second.submit(bytes.upper, large), second.submit(len, large)
    assert (first.result(), other.result()) == (large.upper(), len(large))


def test_an_error_is_raised_here(second):
    with pytest.raises(ValueError, match="invalid literal"):
        second.submit(int, "k5").result()
    assert second.submit(os.getpid).result() != os.getpid()


def test_a_call_far_back_in_the_queue_is_made_here_and_leaving_does_not_wait(second):
    second.submit(time.sleep, 3600)
    second.submit(time.sleep, 3600)
    assert second.submit(os.getpid).result() == os.getpid()
    second.stop()
    assert second._process.returncode is not None


def test_after_a_crash_calls_are_made_here(second):
    second.submit(os._exit, 3)
    assert second.submit(os.getpid).result() == os.getpid()
    assert second.submit(os.getpid).result() == os.getpid()


def test_a_program_with_python_built_in_is_not_started(monkeypatch):
    monkeypatch.setattr(sys, "executable", "FreeCAD.exe")
    with SecondProcess() as second:
        second.start()
        assert (second.is_running, second.submit(os.getpid).result()) == (False, os.getpid())


def test_each_thread_has_its_own(monkeypatch):
    monkeypatch.setattr(second_process, "usable_cores", lambda: 2)

    def its_process_id(_):
        with SecondProcess() as second:
            second.start()
            return second.submit(os.getpid).result()

    with ThreadPoolExecutor(2) as threads:
        assert len({os.getpid(), *threads.map(its_process_id, range(2))}) == 3


SCRIPT_WITHOUT_MAIN_GUARD = """
import sys
import bfit_cad
from bfit_cad import second_process
from bfit_cad.workflows.annotate import part_drawings

second_process.usable_cores = lambda: 2
part_drawings._SECOND_KERNEL_MB = 0
answers = []
receive = second_process._receive
second_process._receive = lambda pipe: answers.append(receive(pipe)) or answers[-1]
second_process._MOST_CALLS_AWAITED = 99
for out in sys.argv[2:]:  # the second run has the kernel loaded, and so does all itself
    bfit_cad.annotate(sys.argv[1], out, date="2026-01-01")
    print(sum(map(bool, answers)))
"""


def test_annotate_writes_the_same_bytes_with_it_and_without(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(SCRIPT_WITHOUT_MAIN_GUARD, encoding="utf-8")
    both, alone = tmp_path / "both", tmp_path / "alone"
    command = [sys.executable, script, GEARBOX / "job.toml", both, alone]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, text=True)

    def contents(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}

    sheet_count = len(list(both.glob("drawings/*.dxf")))
    assert sheet_count >= 2
    answers = printed.split()[0]
    assert printed.split() == [answers, answers]
    assert int(answers) > sheet_count + 2  # two calls only load the libraries, and at least one cuts a part
    assert contents(both) == contents(alone)
