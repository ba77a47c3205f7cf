"""Keeps PDF drawings out of annotate, which can write on none."""

from dataclasses import replace

from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.workflows.evaluation.design_files import DesignFiles

PDF_NOT_ANNOTATED = Code("pdf-not-annotated")


def without_pdfs(files: DesignFiles) -> tuple[DesignFiles, list[Finding]]:
    """Return the files that can be annotated, and a finding on each PDF. If there are only PDFs, refuse."""
    pdfs = [file for file in files.drawings if file.is_pdf]
    others = tuple(file for file in files.drawings if not file.is_pdf)
    if pdfs and not (others or files.model):
        raise InputError(
            f"{pdfs[0].name}: callouts cannot be written into a PDF. Annotate the drawing's DXF or DWG file, or its "
            "model. To get a copy of the PDF with the findings marked, use `bfit review` with -o."
        )
    message, remedy = PDF_NOT_ANNOTATED.message(), PDF_NOT_ANNOTATED.remedy()
    findings = [PDF_NOT_ANNOTATED.finding("pass", message, remedy, file=file.name) for file in pdfs]
    return replace(files, drawings=others), findings
