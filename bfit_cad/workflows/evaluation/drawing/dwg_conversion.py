"""Tells the user that a DWG drawing was converted to DXF, and what that cost."""

from collections.abc import Sequence

from bfit_cad.adapters.dwg.convert import TABLE, Conversion
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.text.phrases import Phrase, joined, say
from bfit_cad.workflows.evaluation.design_files import DrawingFile
from bfit_cad.workflows.evaluation.purpose import Purpose

DWG_CONVERTED = Code("dwg-converted")
DWG_INCOMPLETE = Code("dwg-incomplete")

# These hold no text, so a review misses nothing without them. Any other type might be a callout or a parts list.
_WITHOUT_TEXT = frozenset(("3DSOLID", "BODY", "REGION", "SURFACE", "MESH", "HELIX", "SHAPE", "LIGHT", "WIPEOUT"))
# A parts list is a table, a pasted spreadsheet, or AutoCAD Mechanical's own object.
_PARTS_LISTS = frozenset((TABLE, "OLE2FRAME", "ACMPARTLIST"))


def conversion_findings(drawings: Sequence[DrawingFile], purpose: Purpose) -> list[Finding]:
    """Return the findings on each of the drawings that was converted."""
    findings = []
    for file in drawings:
        if file.conversion:
            findings += _findings_on(file.conversion, file.name, purpose)
    return findings


def _findings_on(conversion: Conversion, file: str, purpose: Purpose) -> list[Finding]:
    """Return a note on the conversion, and a warning if something that matters for the purpose was dropped."""
    is_review = purpose == "review"
    sentences = [DWG_CONVERTED.message("read" if is_review else "handed_back")]
    if conversion.tables_as_blocks and not is_review:
        sentences.append(DWG_CONVERTED.message("tables", count=conversion.tables_as_blocks))
    if not conversion.dropped:
        sentences.append(DWG_CONVERTED.message("nothing_dropped"))
    findings = [DWG_CONVERTED.finding("pass", joined(sentences), file=file)]

    dropped = conversion.dropped
    if not dropped or (is_review and _WITHOUT_TEXT.issuperset(dropped)):
        return findings
    sentences = [DWG_INCOMPLETE.message("unchecked" if is_review else "not_in_copy", entities=_counted(conversion))]
    if not _PARTS_LISTS.isdisjoint(dropped):
        sentences.append(DWG_INCOMPLETE.message("parts_list"))
    basis = tuple(f"{kind} {count}" for kind, count in sorted(dropped.items()))
    warning = DWG_INCOMPLETE.finding("warn", joined(sentences), DWG_INCOMPLETE.remedy(), file=file, basis=basis)
    return [*findings, warning]


def _counted(conversion: Conversion) -> Phrase:
    counts = [say("dwg.entity_count", count=count, kind=kind) for kind, count in sorted(conversion.dropped.items())]
    return joined(counts, ", ")
