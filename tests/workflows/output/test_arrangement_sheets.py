"""The arrangement opens the sheets that annotate and review write."""

import zipfile

import pytest

from bfit_cad import annotate, review
from tests.reports.samples import Html, pdf_pages
from tests.support import GEARBOX, ROOT


def pictures_in(path):
    """Return what a screen reader says of each arrangement picture."""
    labels = [attributes["aria-label"] for tag, attributes in Html(path.read_bytes()).tags if tag == "svg"]
    return [label for label in labels if "; B" in label]


def test_the_check_sheet_opens_with_each_shaft_and_ends_with_the_signatures(tmp_path):
    annotate(GEARBOX / "job.toml", out=tmp_path)
    pages = pdf_pages((tmp_path / "check-sheet.pdf").read_bytes())
    assert pages[0].index("Input shaft") < pages[0].index("Output shaft") < pages[0].index("Summary")
    assert all(text in pages[-1] for text in ("Other findings", "Every check passes", "Sign-off"))
    # The two tapered bearings have the same loads and seats.
    assert sum("These pages hold for each of" in page for page in pages) == 1
    assert [label.partition(";")[0] for label in pictures_in(tmp_path / "check-sheet.html")] == [
        "Input shaft",
        "Output shaft",
    ]


def test_a_review_shows_the_verdicts_of_its_checklist(tmp_path):
    review(ROOT / "examples" / "review" / "job.toml", out=tmp_path)
    for name in ("checklist", "check-sheet"):
        (label,) = pictures_in(tmp_path / f"{name}.html")
        assert "Outrigger: FAIL" in label
        assert "Arrangement" in pdf_pages((tmp_path / f"{name}.pdf").read_bytes())[0]


@pytest.mark.parametrize("kept", [("style.typ", "style.css", "page.html"), ("check-sheet.typ", "checklist.typ")])
def test_a_company_may_keep_some_templates_of_the_first_release(tmp_path, kept):
    folder = tmp_path / "templates" / "reports"
    folder.mkdir(parents=True)
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "v1" / "company-folder.zip") as stored:
        for name in stored.namelist():
            if name.endswith(tuple(f"reports/{each}" for each in kept)):
                (folder / name.rpartition("/")[2]).write_bytes(stored.read(name))
    assert len(list(folder.iterdir())) == len(kept)
    review(ROOT / "examples" / "review" / "job.toml", out=tmp_path / "out", templates=folder.parent)
    assert len(pictures_in(tmp_path / "out" / "checklist.html")) == 1
    assert "Outrigger" in pdf_pages((tmp_path / "out" / "check-sheet.pdf").read_bytes())[0]
