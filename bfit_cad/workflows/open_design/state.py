"""An open design as JSON: all that a page or a dialog shows of it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bfit_cad.findings.finding import WORST_FIRST, Finding, overall
from bfit_cad.fits.report import Report
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES, Side
from bfit_cad.seats.naming import tag_order
from bfit_cad.text.phrases import Wording, load_wording
from bfit_cad.workflows.evaluation.bearing_position import FittedPosition
from bfit_cad.workflows.evaluation.bearings.position_fit import measured_duty
from bfit_cad.workflows.job.model import Job, stated_values
from bfit_cad.workflows.open_design.doubts import Doubt, open_doubts
from bfit_cad.workflows.open_design.evaluation import EvaluatedDraft
from bfit_cad.workflows.open_design.form import NAMING_KEYS, JsonObject
from bfit_cad.workflows.open_design.listing import is_guessed
from bfit_cad.workflows.open_design.session import OpenDesign
from bfit_cad.workflows.open_design.typed_values import SETTINGS
from bfit_cad.workflows.output.sheets import notation_of

if TYPE_CHECKING:
    from bfit_cad.workflows.evaluation.drawing.match import OutrightClass


def wording_of(job: Job) -> Wording:
    """Return how the job wants its sentences printed."""
    return load_wording(job.templates, inch=job.units == "inch")


def design_state(opened: OpenDesign) -> JsonObject:
    """Return the design's files, bearings, doubts and the findings that are about no one bearing."""
    current, job = opened.current, opened.current.design.job
    wording = wording_of(job)
    positions = sorted(current.design.positions, key=lambda position: tag_order(position.tag))
    names = {position.name for position in positions}
    fingerprints = {finding.fingerprint for finding in current.findings}
    return {
        "verdict": current.verdict,
        "unsaved": opened.is_unsaved,
        "can_undo": opened.can_undo,
        "can_redo": opened.can_redo,
        "job_file": str(opened.job_file),
        "has_job_file": opened.job_file.is_file(),
        "out": str(opened.out),
        "model": job.model and str(job.model),
        "drawings": [match.name for match in current.design.drawings],
        "times_read": opened.times_read,
        "notes": list(map(wording.text, opened.notes)),
        "settings": {key: getattr(job, key) for key in SETTINGS},
        "defaults": stated_values(job.defaults),
        "bearings": [_bearing(position, current, wording) for position in positions],
        "dimensions": [_outright(each, job) for each in current.design.outright_classes()],
        "doubts": [_doubt(doubt, current, wording) for doubt in open_doubts(current)],
        "findings": _findings([each for each in current.findings if each.subject not in names], wording),
        "waivers": [{**each.model_dump(), "holds": each.fingerprint.lower() in fingerprints} for each in job.waiver],
        "written": opened.written and _written(opened.written, current, wording),
    }


def listed_results(current: EvaluatedDraft, unplaced_fits: Sequence[Fit | None]) -> list[JsonObject]:
    """Return for each [[bearing]] the whole result at each of its places, or why it is set aside."""
    job = current.design.job
    wording = wording_of(job)
    results: list[JsonObject] = []
    for each, unplaced_fit in zip(current.draft.entries, unplaced_fits, strict=True):
        results.append({"places": []})
        if each.problem:
            results[-1] |= {"error": each.problem, "unplaced_fit": unplaced_fit and _fit(unplaced_fit, job)}
    for position in current.design.positions:
        index = current.index_of(position)
        assert index is not None
        findings = current.findings_on(position)
        place = {
            "fit": _fit(position.fit, job),
            "verdict": overall(findings),
            "findings": _findings(findings, wording),
            "measured": {key: value for key, value in measured_duty(position).items() if key not in position.duty},
        }
        results[index]["places"].append(place)
    return results


def _fit(fit: Fit, job: Job) -> JsonObject:
    """Return what `bfit fit --json` prints."""
    dump = fit.model_dump(mode="json")
    for side in SIDES:
        dump[side]["callout_text"] = fit.seat(side).callout.text(notation_of(job)).as_json()
    return dump


def _written(report: Report, current: EvaluatedDraft, wording: Wording) -> JsonObject:
    """Return the files of the outputs, and whatever needs attention that was only found while they were made."""
    known = {(finding.code, finding.message) for finding in current.findings}
    further = [each for each in report.findings if each.verdict != "pass" and (each.code, each.message) not in known]
    return {"verdict": report.verdict, "files": list(report.files), "findings": _findings(further, wording)}


def _bearing(position: FittedPosition, current: EvaluatedDraft, wording: Wording) -> JsonObject:
    findings = current.findings_on(position)
    stated: dict[str, Any] = stated_values(position.entry)
    stated |= {key: getattr(position.entry, key) for key in NAMING_KEYS if getattr(position.entry, key)}
    return {
        "tag": position.tag,
        "name": position.name,
        "designation": position.bearing.designation,
        "guessed": position.bearing.catalogue_key if is_guessed(position) else None,
        "centre_mm": position.centre_mm,
        "verdict": overall(findings),
        "stated": stated,
        "otherwise": _otherwise(position, current.design.job),
        **{side: _seat(position, side, current.design.job) for side in SIDES},
        "findings": _findings([finding for finding in findings if _needs_attention(finding)], wording),
    }


def _otherwise(position: FittedPosition, job: Job) -> dict[str, JsonObject]:
    """Return the value that stands in for each key that the bearing does not state, and where that comes from."""
    fit, bearing = position.fit, position.bearing
    found = {"designation": bearing.designation, "name": position.name, "tag": position.tag}
    found_sizes = {"bore_mm": bearing.d_mm, "outside_mm": bearing.D_mm, "width_mm": bearing.B_mm}
    # Each source overrides those before it.
    sources: Mapping[str, Mapping[str, Any]] = {
        "assumed": {given.key: given.value for given in fit.inputs if given.assumed},
        "found": {**found, **found_sizes},
        "chosen": {f"{seat.side}_class": seat.class_ for seat in fit.seats if not seat.given},
        "measured": measured_duty(position),
        "defaults": stated_values(job.defaults),
        "written": position.specified,
    }
    otherwise = {}
    for source, values in sources.items():
        otherwise.update({key: {"value": value, "source": source} for key, value in values.items()})
    return otherwise


def _seat(position: FittedPosition, side: Side, job: Job) -> JsonObject | None:
    seat = position.fit.seat(side)
    if not seat.is_seat:
        return None
    targets = position.targets_on(side)
    return {
        "class": seat.class_,
        "size_mm": seat.size_mm,
        "upper_um": seat.upper_um,
        "lower_um": seat.lower_um,
        "callout_text": seat.callout.text(notation_of(job)).as_json(),
        "disputed": side in position.disputed_sides,
        "parts": [target.seat.body for target in targets if target.seat],
        "dimensions": [{"file": target.file, "handle": target.handle} for target in targets if target.dimension],
    }


def _outright(outright: "OutrightClass", job: Job) -> JsonObject:
    """Return a dimension that has a class but no bearing."""
    target, callout = outright
    text = callout.text(notation_of(job)).as_json()
    return {"file": target.file, "handle": target.handle, "class": callout.class_, "callout_text": text}


def _needs_attention(finding: Finding) -> bool:
    return finding.verdict != "pass" or bool(finding.waived)


def _findings(findings: list[Finding], wording: Wording) -> list[JsonObject]:
    """Return the findings as result.json has them, worst first, but in the job's wording."""
    dumps = []
    for finding in sorted(findings, key=lambda each: (bool(each.waived), WORST_FIRST.index(each.verdict))):
        texts = {"message": finding.message, "remedy": finding.remedy, "source": finding.source}
        worded = {key: wording.text(text) for key, text in texts.items() if text}
        dumps.append(finding.model_dump(mode="json", exclude_none=True) | worded)
    return dumps


def _doubt(doubt: Doubt, current: EvaluatedDraft, wording: Wording) -> JsonObject:
    answers = [
        {"label": wording.text(answer.label), "points_at": answer.pointer and answer.pointer._asdict()}
        for answer in doubt.answers
    ]
    question, reason = wording.text(doubt.question), wording.text(doubt.reason)
    dump: JsonObject = {"key": doubt.key, "question": question, "reason": reason, "bearing": doubt.tag}
    if doubt.set_aside is not None:
        entry = current.draft.entries[doubt.set_aside].entry
        dump["stated"] = {"designation": entry.designation, **stated_values(entry)}
    return dump | {"answers": answers}
