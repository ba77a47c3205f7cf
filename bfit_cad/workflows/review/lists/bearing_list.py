"""Reviews a bearing list: rows with classes are checked, and the others get recommendations."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from bfit_cad.adapters.lists.read import ListRow, Stated, read_list
from bfit_cad.errors import InputError
from bfit_cad.findings.finding import Finding
from bfit_cad.findings.register import Code
from bfit_cad.fits.calculate import calculate
from bfit_cad.fits.choices import side_words
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.fits.report import CoverageItem, Feature, SeatedBearing
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.standards.tables import Tables, load_tables
from bfit_cad.text.phrases import say
from bfit_cad.workflows.evaluation.subjects import with_file, with_subject
from bfit_cad.workflows.job.model import Job, stated_values
from bfit_cad.workflows.job.options import Options
from bfit_cad.workflows.output.features import seat_words
from bfit_cad.workflows.output.summary import with_source
from bfit_cad.workflows.progress import Progress, tell
from bfit_cad.workflows.review.designs.inspection_rows import seated_bearing
from bfit_cad.workflows.review.item_result import ItemResult, as_reviewed, side_without_class
from bfit_cad.workflows.review.lists.bearing_counts import BearingCount, count_listed
from bfit_cad.workflows.review.lists.long_lists import MOST_ROWS_IN_MEMORY, ReviewedRow, RowShelver
from bfit_cad.workflows.review.lists.shared_work import in_shares, process_count
from bfit_cad.workflows.review.planning.plan import ReviewItem

ROW_UNREADABLE = Code("row-unreadable")

_REMEMBERED_FITS = 32  # a parts list has the same few bearings again and again; each takes about 100 kB
_ROWS_PER_PROGRESS_LINE = 500  # often enough to show life, and never for a short list

NamedRow = tuple[str, ListRow]


class _ReviewedRows(NamedTuple):
    """What some rows of a list add to the report. `quantities` has each fit's bearing, and how many there are."""

    fits: list[Fit]
    findings: list[Finding]
    features: list[Feature]
    quantities: list[tuple[Bearing, float | None]]


def review_list(item: ReviewItem, options: Options, progress: Progress | None = None) -> ItemResult:
    """Calculate every row; a bad one costs only itself. Options fill in empty cells, and never override one."""
    file = item.path.name
    job = Options(settings=options.settings, duty=options.duty).applied_to(Job(title=item.path.stem), file)
    tables = load_tables(job.tables)
    bearing_list = read_list(item.path, tables)
    name_counts = Counter(row.name for row in bearing_list.rows)
    rows = [(_row_name(row, is_unique=name_counts[row.name] == 1), row) for row in bearing_list.rows]

    whole = _ReviewedRows([], with_file(bearing_list.findings, file), [], [])
    review = partial(_review_rows, job=job, tables=tables, file=file, is_long=len(rows) > MOST_ROWS_IN_MEMORY)
    processes = process_count(len(rows))
    if processes == 1:
        parts = [review(rows, progress=progress)]
    else:
        parts = []
        for count, part in in_shares(review, rows, processes):
            tell(progress, say("design.progress.row", file=file, count=count, total=len(rows)))
            parts.append(part)
    for part in parts:
        whole.fits.extend(part.fits)
        whole.findings.extend(part.findings)
        whole.features.extend(part.features)
        whole.quantities.extend(part.quantities)

    bare_rows = frozenset(name for name, row in rows if not (row.stated or row.error))
    listed = BearingCount(
        item.label, count_listed(whole.quantities, tables), bearing_list.describes_a_product, bare_rows
    )
    paths = [item.path, *tables.own_files]
    coverage = _bearings_with_a_blank_class(whole.fits)
    return ItemResult(
        job=job,
        paths=paths,
        fits=whole.fits,
        findings=whole.findings,
        features=whole.features,
        coverage=coverage,
        listed=[listed],
    )


def _bearings_with_a_blank_class(fits: Sequence[Fit]) -> list[CoverageItem]:
    """Return the bearings that lack one class which other rows give. A list of shafts alone need name no housing's."""
    sides_given = {side for side in SIDES if any(fit.seat(side).given for fit in fits)}
    reasons = {side: say("coverage.bearing.one_class", side=side_words(side)) for side in sides_given}
    accounts = []
    for fit in fits:
        side = side_without_class(fit)
        if side and side in reasons:
            accounts.append(CoverageItem(kind="bearing", name=fit.name, checked=False, reason=reasons[side]))
    return accounts


def _review_rows(
    rows: Sequence[NamedRow], *, job: Job, tables: Tables, file: str, is_long: bool, progress: Progress | None = None
) -> _ReviewedRows:
    """Calculate those rows. The results of a long list are shelved."""
    defaults = stated_values(job.defaults)

    def calculated(designation: str | None, stated: Stated) -> Fit:
        return calculate(designation, Duty.model_validate({**defaults, **dict(stated)}), tables)

    remembered = lru_cache(_REMEMBERED_FITS)(calculated)
    times_listed = Counter((row.designation, row.stated) for _, row in rows)

    shelver = None
    if is_long:
        shelver = RowShelver(keeps_wording=job.units == "inch" or job.templates is not None)

    result = _ReviewedRows([], [], [], [])
    for count, (name, row) in enumerate(rows, 1):
        if count % _ROWS_PER_PROGRESS_LINE == 0:
            tell(progress, say("design.progress.row", file=file, count=count, total=len(rows)))
        try:
            fit = _calculate_row(row, name, remembered if times_listed[row.designation, row.stated] > 1 else calculated)
        except InputError as error:
            result.findings.append(_row_unreadable(row, name, file, error))
            continue
        of_the_row = [with_source(finding) for finding in with_subject(fit.findings, name, file)]
        seated = seated_bearing(fit, row.designation, {**defaults, **dict(row.stated)}, bool(job.tables))
        reviewed = ReviewedRow(as_reviewed(fit), of_the_row, _inspection_rows(fit, file, seated))
        if shelver:
            reviewed = shelver.shelved(reviewed)
        result.fits.append(reviewed.fit)
        result.findings.extend(reviewed.findings)
        result.features.extend(reviewed.features)
        result.quantities.append((reviewed.fit.bearing, row.quantity))
    if shelver:
        shelver.finish()
    return result


def _row_name(row: ListRow, *, is_unique: bool) -> str:
    """Return the row's own name if no other row has it, or else one that starts with its place in the list."""
    if row.name and is_unique:
        return row.name
    label = row.name or row.designation
    return f"{row.place}: {label}" if label else str(row.place)


def _calculate_row(row: ListRow, name: str, calculated: Callable[[str | None, Stated], Fit]) -> Fit:
    if row.error:
        raise InputError(row.error)
    return calculated(row.designation, row.stated).model_copy(update={"name": name})


def _row_unreadable(row: ListRow, name: str, file: str, error: InputError) -> Finding:
    message = ROW_UNREADABLE.message(row=row.place, cause=str(error))
    return ROW_UNREADABLE.finding("fail", message, ROW_UNREADABLE.remedy(), subject=name, file=file)


def _inspection_rows(fit: Fit, file: str, seated: SeatedBearing) -> list[Feature]:
    """Return the rows for the seats of a listed bearing."""
    rows = []
    for seat in fit.seats:
        words = seat_words(seat.side, [fit.bearing.designation])
        if not seat.given:
            words = say("design.feature.recommended", feature=words)
        rows.append(
            Feature(
                file=file, part=fit.name, feature=words, callout=seat.callout, bearings=(fit.name,), seated=(seated,)
            )
        )
    return rows
