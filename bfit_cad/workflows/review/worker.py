"""Reviews one item at a time. Run as a program, it serves the pool, which outlives its crash."""

import os
import pickle
import sys
from pathlib import Path
from typing import NamedTuple

from bfit_cad.errors import BfitError
from bfit_cad.isolation import private_output
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.input_files import check_input, kind_of
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.progress import Progress
from bfit_cad.workflows.review.designs.design_item import review_design_item
from bfit_cad.workflows.review.item_result import ItemResult, unreadable
from bfit_cad.workflows.review.planning.plan import ReviewItem

_STEP_SIGNATURE = b"ISO-10303-21"


class ReviewTask(NamedTuple):
    """All that a worker needs to review one item."""

    item: ReviewItem
    options: Options
    with_pictures: bool
    """Sections through the seats take time, and are wanted only for a check sheet."""


def review_item(task: ReviewTask, progress: Progress | None = None) -> ItemResult:
    """Return the item's result, or raise InputError if it cannot be reviewed."""
    check_input(task.item.path)
    if _is_list(task.item.path):
        from bfit_cad.workflows.review.lists.bearing_list import review_list
        from bfit_cad.workflows.review.lists.inspected_parts import review_if_inspection_list

        return review_if_inspection_list(task.item, task.options) or review_list(task.item, task.options, progress)
    return review_design_item(task.item, task.options, task.with_pictures, progress)


def _is_list(path: Path) -> bool:
    """CAD and ERP systems also export lists as .txt. A STEP model may have any ending."""
    if path.suffix.lower() != ".txt":
        return kind_of(path) == "list"
    with path.open("rb") as file:
        return _STEP_SIGNATURE not in file.readline(100)


def _result_or_failure(task: ReviewTask) -> ItemResult:
    """Whatever goes wrong, it costs this file alone."""
    try:
        return review_item(task)
    except BfitError as error:
        return unreadable(task.item, str(error))
    except MemoryError:
        return unreadable(task.item, say("coverage.unreadable.out_of_memory", file=task.item.label))
    except Exception as error:
        return unreadable(task.item, say("design.unreadable.our_fault", error=repr(error)))


def _serve() -> None:
    """Answer each pickled task on standard input with a pickled result on standard output, until the input ends."""
    answers = private_output()
    tasks = os.fdopen(sys.stdin.fileno(), "rb")
    while tasks.peek(1):
        pickle.dump(_result_or_failure(pickle.load(tasks)), answers)
        answers.flush()
    os._exit(0)  # unloading the kernel only takes time


if __name__ == "__main__":
    _serve()
