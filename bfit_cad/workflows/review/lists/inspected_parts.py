"""Reviews an inspection list that has been filled in: each measured part is accepted, or needs rework."""

from collections import defaultdict
from collections.abc import Sequence

from bfit_cad.adapters.lists.inspection.read import InspectedRow, InspectionList, read_inspection_list
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding, overall
from bfit_cad.findings.register import Code
from bfit_cad.fits.calculate import calculate
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.inputs.duty import parse_duty
from bfit_cad.fits.inputs.identify import identify_bearing
from bfit_cad.fits.measured.findings import MEASURED_CLEARANCE, form_sentence, size_sentence
from bfit_cad.fits.measured.readings import RING_KEY, SEAT_KEY, SeatReadings, plausible_ring_readings
from bfit_cad.fits.measured.ways_out import diameter
from bfit_cad.fits.report import CoverageItem, SeatedBearing
from bfit_cad.fits.result import Fit
from bfit_cad.fits.rules.tolerance_zones import free_zone
from bfit_cad.records import Side
from bfit_cad.standards import iso286
from bfit_cad.standards.tables import Tables, load_tables
from bfit_cad.text.gauge_readings import readings_text
from bfit_cad.text.phrases import Phrase, joined, listed, say
from bfit_cad.text.quantities import Series
from bfit_cad.workflows.evaluation.bearing_position import class_key
from bfit_cad.workflows.evaluation.subjects import with_file, with_subject
from bfit_cad.workflows.job.model import Job, stated_values
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.review.item_result import ItemResult
from bfit_cad.workflows.review.planning.plan import ReviewItem

MEASURED_SIZE = Code("measured-size")
NOT_MEASURED = Code("not-measured")
INSPECTION_ROW = Code("inspection-row")

MAX_FILLED_ROWS = 2000  # our own limit: each gets a whole calculation, of about 100 kB
_OF_MEASURED_PARTS = ("measured-seat", "measured-ring")

_Assembly = tuple[SeatedBearing, dict[Side, InspectedRow]]
"""A bearing, and the rows of its measured seats."""


def review_if_inspection_list(item: ReviewItem, options: Options) -> ItemResult | None:
    """Return the review of an inspection list, or None if the file is another kind of list."""
    job = Options(settings=options.settings, duty=options.duty).applied_to(Job(title=item.path.stem), item.path.name)
    inspection = read_inspection_list(item.path, job.templates, inch=job.units == "inch")
    return _review_inspection(item, inspection, job) if inspection else None


def _review_inspection(item: ReviewItem, inspection: InspectionList, job: Job) -> ItemResult:
    """Judge every row that has a reading. The job's defaults fill in what a row's own duty leaves open."""
    file, tables = item.path.name, load_tables(job.tables)
    inspection = inspection._replace(rows=[_with_ring_checked(row, tables) for row in inspection.rows])
    filled = [row for row in inspection.rows if row.of_seat and not row.error]
    if len(filled) > MAX_FILLED_ROWS:
        raise InputError(f"{item.path}: {len(filled)} rows are filled in; the limit is {MAX_FILLED_ROWS}. Split it.")

    fits, findings = [], _findings_on_list(inspection)
    not_calculated: dict[str, Phrase] = {}  # the reason, by the row's place
    for row in filled:
        if row.record and row.record.disputed:
            findings.append(INSPECTION_ROW.finding("warn", INSPECTION_ROW.message("disputed"), subject=_name(row)))
        if row.record is None:
            not_calculated[row.place] = INSPECTION_ROW.message("no_record")
        elif not row.record.bearings:
            findings.append(_by_limits_alone(row))
    for bearing, rows in _assemblies(filled):
        try:
            fit = _measured_fit(bearing, rows, job, tables)
        except InputError as error:
            for row in rows.values():
                not_calculated[row.place] = INSPECTION_ROW.message("not_calculated", cause=str(error))
            continue
        fits.append(fit)
        findings += with_subject(fit.findings, fit.name)
    for row in filled:
        if row.place in not_calculated:
            findings.append(_by_limits_alone(row))
            findings.append(INSPECTION_ROW.finding("not_checked", not_calculated[row.place], subject=_name(row)))

    coverage = [_account(row, file, is_calculated=row.place not in not_calculated) for row in inspection.rows]
    paths = [item.path, *tables.own_files]
    return ItemResult(job=job, paths=paths, fits=fits, findings=with_file(findings, file), coverage=coverage)


def _with_ring_checked(row: InspectedRow, tables: Tables) -> InspectedRow:
    """Return the row, with an error if its reading of the ring cannot be of its bearing."""
    if not (row.of_ring and row.record):
        return row
    if not row.record.bearings:
        return row._replace(error=f"{row.ring_column} has a size, but this diameter carries no bearing.")
    for seated in row.record.bearings:
        try:
            bearing = identify_bearing(seated.designation, parse_duty(seated.duty), tables).bearing
        except InputError:
            continue  # nor can its fit be calculated, which is reported
        try:
            plausible_ring_readings(row.ring_column, readings_text(row.of_ring), bearing, row.record.callout.side)
        except InputError as error:
            return row._replace(error=str(error))
    return row


def _findings_on_list(inspection: InspectionList) -> list[Finding]:
    """Return the findings on rows that cannot be read or were left blank, and on columns that were not read."""
    findings = []
    for row in inspection.rows:
        if row.error:
            message = INSPECTION_ROW.message("unreadable", row=row.place, cause=row.error)
            findings.append(INSPECTION_ROW.finding("fail", message, INSPECTION_ROW.remedy(), subject=_name(row)))

    blank = sum(not (row.of_seat or row.error) for row in inspection.rows)
    if blank == len(inspection.rows):
        findings.append(NOT_MEASURED.finding("not_checked", NOT_MEASURED.message("all"), NOT_MEASURED.remedy()))
    elif blank:
        message = NOT_MEASURED.message("some", blank=blank, rows=len(inspection.rows))
        findings.append(NOT_MEASURED.finding("not_checked", message, subject=say("inspection.blank_rows")))
    if inspection.unread_columns:
        message = NOT_MEASURED.message("columns", columns=listed([f"'{each}'" for each in inspection.unread_columns]))
        findings.append(NOT_MEASURED.finding("warn", message, NOT_MEASURED.remedy()))
    return findings


def _assemblies(rows: Sequence[InspectedRow]) -> list[_Assembly]:
    """Put a bearing's shaft and housing together where one of each has the same serial number, or none."""
    groups: dict[tuple[str, str], list[tuple[SeatedBearing, Side, InspectedRow]]] = defaultdict(list)
    for row in rows:
        if row.record:
            for bearing in row.record.bearings:
                groups[bearing.model_dump_json(), row.serial].append((bearing, row.record.callout.side, row))

    assemblies: list[_Assembly] = []
    for group in groups.values():
        by_side = {side: row for _, side, row in group}
        if len(by_side) == len(group):
            assemblies.append((group[0][0], by_side))
        else:
            assemblies += [(bearing, {side: row}) for bearing, side, row in group]
    return assemblies


def _measured_fit(bearing: SeatedBearing, rows: dict[Side, InspectedRow], job: Job, tables: Tables) -> Fit:
    """Return the fit with only the findings that concern the measured parts. The design has a review of its own."""
    if bearing.own_tables and job.tables is None:
        raise InputError("the design was calculated with a company's tables. Give that folder with --tables.")
    duty = {**stated_values(job.defaults), **bearing.duty}
    for key in (*SEAT_KEY.values(), *RING_KEY.values()):
        duty.pop(key, None)
    for side, row in rows.items():
        assert row.record
        duty[class_key(side)] = _class_text(row.record.callout)
        duty[SEAT_KEY[side]] = readings_text(row.of_seat)
        duty[RING_KEY[side]] = readings_text(row.of_ring)

    first = next(iter(rows.values()))
    places = joined([row.place for row in rows.values()], ", ")
    name = say("inspection.name", rows=places, part=_with_serial(bearing.name, first.serial))
    fit = calculate(bearing.designation, parse_duty(duty), tables, name=name)
    for side, row in rows.items():
        if row.record and abs(fit.seat(side).size_mm - row.record.callout.size_mm) > 0.001:
            raise InputError(f"its size is not that of the seat of {fit.bearing.designation}.")

    findings = [finding for finding in fit.findings if _concerns(finding, rows)]
    return fit.model_copy(update={"findings": tuple(findings), "verdict": overall(findings)})


def _concerns(finding: Finding, rows: dict[Side, InspectedRow]) -> bool:
    """Whether the finding is on a measured part, or says why that part's calculation is open or misses."""
    if finding.code in (*_OF_MEASURED_PARTS, MEASURED_CLEARANCE.name):
        return True
    return finding.side in rows and finding.verdict == "not_checked"


def _class_text(callout: Callout) -> str:
    """Return the row's class, or its deviations where those are not the class's."""
    deviations_um = (callout.upper_um, callout.lower_um)
    if callout.class_ and iso286.zone_um(callout.size_mm, callout.class_) == deviations_um:
        return callout.class_
    return free_zone(callout.lower_um, callout.upper_um).name


def _by_limits_alone(row: InspectedRow) -> Finding:
    """Judge a diameter that carries no bearing, or a seat whose fit cannot be calculated."""
    lower_mm, upper_mm = row.limits_mm
    readings = SeatReadings(lower_mm, row.of_seat, ())
    tolerance_um, limits = round(1000 * (upper_mm - lower_mm), 3), Series((diameter(lower_mm), diameter(upper_mm)))
    size = size_sentence(readings, limits, row.class_ or say("inspection.limits"), 0, tolerance_um)
    details = [size, form_sentence(readings, None)]
    if readings.smallest_um >= 0 and readings.largest_um <= tolerance_um:
        return MEASURED_SIZE.finding("pass", joined([MEASURED_SIZE.message("accept"), *details]), subject=_name(row))
    message = joined([MEASURED_SIZE.message("rework"), *details])
    return MEASURED_SIZE.finding("fail", message, MEASURED_SIZE.remedy(limits=limits), subject=_name(row))


def _account(row: InspectedRow, file: str, *, is_calculated: bool) -> CoverageItem:
    reason = None
    if row.error:
        reason = say("inspection.unreadable")
    elif not row.of_seat:
        reason = say("inspection.ring_only") if row.of_ring else say("inspection.blank")
    elif not is_calculated:
        reason = say("inspection.limits_only")
    return CoverageItem(kind="diameter", name=_name(row), file=file, checked=reason is None, reason=reason)


def _name(row: InspectedRow) -> Phrase:
    return say("inspection.name", rows=row.place, part=_with_serial(joined([row.part, row.feature], ", "), row.serial))


def _with_serial(name: str, serial: str) -> str:
    return say("inspection.with_serial", name=name, serial=serial) if serial else name
