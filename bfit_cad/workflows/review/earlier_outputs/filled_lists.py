"""Finds the inspection lists of an output folder that were filled in. Unlike other outputs, they are meant to be."""

from pathlib import Path

from bfit_cad.errors import InputError
from bfit_cad.workflows.output.earlier_run import EarlierRun
from bfit_cad.workflows.output.hashes import is_unchanged
from bfit_cad.workflows.review.earlier_outputs.recorded_files import OUTPUT_CHANGED, label_in
from bfit_cad.workflows.review.planning.plan import ReviewItem, ReviewPlan

_NAMES = ("inspection.csv", "inspection.xlsx")


def with_filled_lists(plan: ReviewPlan, folder: Path, label: str, earlier: EarlierRun | None) -> ReviewPlan:
    """Return the folder's plan with an item for each such list, in place of any finding that it was edited."""
    if earlier is None:
        return plan
    items = [ReviewItem(folder / name, label_in(label, name)) for name in _NAMES if _is_filled(folder, name, earlier)]
    edited = {(OUTPUT_CHANGED.name, item.label) for item in items}
    findings = tuple(finding for finding in plan.findings if (finding.code, finding.file) not in edited)
    return plan._replace(items=(*plan.items, *items), findings=findings)


def _is_filled(folder: Path, name: str, earlier: EarlierRun) -> bool:
    path = folder / name
    if name not in earlier.names or not path.is_file():
        return False
    if name in earlier.outputs:
        return not is_unchanged(path, earlier.outputs[name].sha256)

    # The first release kept no hashes, so only the list itself can tell.
    from bfit_cad.adapters.lists.inspection.read import read_inspection_list

    try:
        inspection = read_inspection_list(path)
    except InputError:
        return True  # its review gives the fault
    return inspection is not None and any(row.of_seat or row.error for row in inspection.rows)
