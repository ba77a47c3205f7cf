import hashlib

import pytest

import bfit_cad
from bfit_cad.findings.finding import Finding
from bfit_cad.workflows.evaluation.waivers.fingerprints import fingerprint
from tests.workflows.designs import entries, found, job, ring, save, shaft, shaft_drawing, verdicts

CREEPING = 'name = "A"\ndesignation = "6205-C3"\nshaft_class = "h6"\nrotating_load = "inner"\n'


def prints(report, code):
    return [each.fingerprint for each in found(report, code) if each.fingerprint]


@pytest.mark.raises_codes("waiver-lapsed")
def test_a_waiver_holds_until_the_values_change(tmp_path):
    creep = found(bfit_cad.review(job(tmp_path, entries(CREEPING + "radial_load_n = 1200"))), "creep")[0]
    waiver = f'[[waiver]]\nfingerprint = "{creep.fingerprint}"\nreason = "Bonded"'
    report = bfit_cad.review(job(tmp_path, entries(CREEPING + "radial_load_n = 1200") + waiver))
    assert [(each.verdict, each.waived) for each in found(report, "creep")] == [("fail", "Bonded")]
    assert report.verdict != "fail"
    for changed in (CREEPING + "radial_load_n = 1201", CREEPING.replace("h6", "g6") + "radial_load_n = 1200"):
        report = bfit_cad.review(job(tmp_path, entries(changed) + waiver))
        assert (report.verdict, verdicts(report, "waiver-lapsed")) == ("fail", ["warn"])


def test_the_stored_form_never_changes(tmp_path):
    """Users' job files hold these. K7 at 52 mm is +9/-21 µm."""
    text = 'name = "A"\ndesignation = "6205"\nhousing_class = "K7"\nsplit_housing = true\nradial_load_n = 1000'
    values = "split-housing|fail|housing|||A|25.000|52.000|15.000|9.000|-21.000|1000.000|||steel|steel|20.000|20.000"
    report = bfit_cad.review(job(tmp_path, entries(text)))
    assert prints(report, "split-housing") == [hashlib.sha256(values.encode()).hexdigest()[:8]]


def test_wording_and_generated_names_do_not_count():
    finding = Finding(code="c", verdict="warn", message="Dimension 2F has Ø25.")
    words = dict.fromkeys(("message", "remedy", "source", "subject", "file", "handle"), "Another 7")
    assert fingerprint(finding.model_copy(update=words), None) == fingerprint(finding, None)


def test_a_drawing_saved_again_keeps_its_waiver_until_the_callout_changes(tmp_path):
    def of(name, *steps):
        shaft_drawing(tmp_path / name, *steps)
        return prints(bfit_cad.review(tmp_path / name), "callout-side")

    first = of("rev A.dxf", (40, 25, " K5"), (70, 32, ""))
    assert first == of("rev B.dxf", (70, 32, ""), (40, 25, " K5")) != []
    assert first != of("rev C.dxf", (40, 25, " K6"), (70, 32, ""))


def test_unnamed_bearings_are_told_apart_and_survive_renaming(tmp_path):
    rings = {"6205 <1>": ring(0, 15, 25, 52), "6205 <2>": ring(85, 100, 25, 52)}
    first, again = (
        prints(bfit_cad.review(save(tmp_path / "m.step", **parts), shaft_class="g6", radial_load_n=900), "creep")
        for parts in (
            {"Spindle": shaft((15, 25), (70, 32), (15, 25))} | rings,
            {"Axle v2": shaft((15, 25), (70, 32), (15, 25))} | {f"SKF {name}": each for name, each in rings.items()},
        )
    )
    assert first == again
    assert len(set(first)) == 2


def test_a_waiver_of_a_reviews_finding_does_not_lapse_in_annotate(model, tmp_path):
    text = f'model = "{model.name}"\n'
    digest = prints(bfit_cad.review(job(tmp_path, text)), "seat-untoleranced")[0]
    path = job(tmp_path, f'{text}[[waiver]]\nfingerprint = "{digest}"\nreason = "On the drawing"')
    assert sum(bool(each.waived) for each in bfit_cad.review(path).findings) == 1
    assert not found(bfit_cad.annotate(path, tmp_path / "out"), "waiver-lapsed")
