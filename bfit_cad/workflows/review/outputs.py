"""Writes the files of a review: checklist, check sheet, inspection list and junit.xml."""

from functools import partial
from pathlib import Path

from bfit_cad.adapters.lists.inspection.write import inspection_files
from bfit_cad.fits.report import Report
from bfit_cad.fits.run_record import RunRecord
from bfit_cad.reports.arrangement.view import arrangements_view
from bfit_cad.reports.check_sheet import check_sheet
from bfit_cad.reports.checklist import checklist
from bfit_cad.reports.junit import junit_xml
from bfit_cad.text.phrases import say
from bfit_cad.workflows.job.model import Job
from bfit_cad.workflows.output.condensing import condensed
from bfit_cad.workflows.output.delivery import deliver
from bfit_cad.workflows.output.folder import REVIEW_FILES, plan_folder
from bfit_cad.workflows.output.sheets import calculation_sheet_names
from bfit_cad.workflows.output.summary import with_findings
from bfit_cad.workflows.review.designs.inspection_rows import one_row_a_seat, with_failures_marked
from bfit_cad.workflows.review.designs.pdf_copies import copies_by_name
from bfit_cad.workflows.review.item_result import ItemResult
from bfit_cad.workflows.review.lists.shared_work import meanwhile

MAX_CHECK_SHEET_FITS = 100  # our own limit: at two pages a bearing, no one would read more


def write_review(report: Report, result: ItemResult, job: Job, strict: bool, out: Path) -> Report:
    """Write the files into `out`, and return the report with their names. `job` gives the units and templates."""
    inch = job.units == "inch"
    has_check_sheet = 0 < len(condensed(report).fits) <= MAX_CHECK_SHEET_FITS
    if report.fits and not has_check_sheet:
        note = say("design.report.no_check_sheet", count=MAX_CHECK_SHEET_FITS)
        report = report.model_copy(update={"assumptions": (*report.assumptions, note)})

    copies = copies_by_name(result)
    names = [*copies, *REVIEW_FILES, *(calculation_sheet_names(with_notes=False) if has_check_sheet else ())]
    folder_plan = plan_folder(out, names, result.paths, is_review=True)
    report = with_findings(report, folder_plan.findings)

    seats = with_failures_marked(report).model_copy(update={"fits": (), "findings": (), "coverage": None})
    with meanwhile(
        partial(inspection_files, one_row_a_seat(seats), inch, job.templates), len(report.fits)
    ) as inspection:
        arrangement = arrangements_view(result.arrangements, report, inch, job.templates)
        files = copies | checklist(report, inch, job.templates, arrangement)
        if has_check_sheet:
            files |= check_sheet(condensed(report), result.pictures, inch, job.templates, arrangement)
        junit = junit_xml(report, strict, job.templates)
        files |= inspection() | {"junit.xml": junit}
    return deliver(report, files, out, result.paths, folder_plan, RunRecord(command="review"))
