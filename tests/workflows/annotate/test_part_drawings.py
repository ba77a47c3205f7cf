"""The check sheet is made while the parts are still being drawn."""

import bfit_cad
from bfit_cad.adapters.dxf.sheet.draw import DRAWING_CROWDED
from bfit_cad.workflows.annotate import part_drawings, sheet_work
from tests.reports.samples import pdf_pages
from tests.support import GEARBOX


def test_what_is_found_while_drawing_still_reaches_the_verdict_and_both_check_sheets(tmp_path, monkeypatch):
    crowded = DRAWING_CROWDED.finding("warn", DRAWING_CROWDED.message(part="Housing"))

    def draw_crowded(*arguments):
        return sheet_work.draw_sheet(*arguments)._replace(findings=[crowded])

    monkeypatch.setattr(part_drawings, "draw_sheet", draw_crowded)
    monkeypatch.setattr("bfit_cad.second_process.usable_cores", lambda: 1)
    report = bfit_cad.annotate(GEARBOX / "job.toml", out=tmp_path)

    assert report.verdict == "warn"
    assert "drawings/Housing.dxf" in [each.file for each in report.findings if each.code == "drawing-crowded"]
    assert "drawing-crowded" in (tmp_path / "check-sheet.html").read_text(encoding="utf-8")
    assert "drawing-crowded" in "".join(pdf_pages((tmp_path / "check-sheet.pdf").read_bytes()))
