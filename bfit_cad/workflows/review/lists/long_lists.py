"""Shelves each row of a long list as soon as it is calculated, and keeps at hand what the outputs ask of every row."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar, cast

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Feature, SeatedBearing
from bfit_cad.fits.result import Fit
from bfit_cad.records import SIDES, Record
from bfit_cad.workflows.output.shelf import Shelf
from bfit_cad.workflows.output.stand_ins import Alike, Fields, StandIn, json_of

MOST_ROWS_IN_MEMORY = 200  # our own figure: about 30 MB, and more rows than get a check sheet

# At hand, and mostly alike from row to row.
_OF_A_FIT = ("bearing", "rules", "verdict", "clearance_group", "tag", "label")
_OF_A_SEAT = (
    "side",
    "size_mm",
    "class_",
    "iso",
    "is_seat",
    "given",
    "recommended_class",
    "calculated",
    "upper_um",
    "lower_um",
)
_OF_A_FINDING = ("code", "verdict", "side", "file", "source", "unit", "handle", "fingerprint", "waived")
_OF_A_FEATURE = tuple(name for name in Feature.model_fields if name not in ("part", "bearings", "seated"))
# At hand too for a finding that did not pass, since the checklist prints it in full.
_OF_AN_OPEN_FINDING = ("message", "value", "limit", "share")
_NO_FIELDS: Fields = {}

Shared = TypeVar("Shared", bound=Hashable)


class ReviewedRow(NamedTuple):
    """What one row of a list adds to the report."""

    fit: Fit
    findings: Sequence[Finding]
    features: Sequence[Feature]


class RowShelver:
    """Turns the rows of one list into stand-ins.

    With `keeps_wording`, messages remember their patterns, for a checklist in inches or in a company's own words.
    """

    def __init__(self, *, keeps_wording: bool) -> None:
        self._keeps_wording = keeps_wording
        # Apart, since the outputs go through all findings on their own, and a fit is many times as long.
        self._shelf_of_fits, self._shelf = Shelf(), Shelf()
        self._alike_seated = Alike(SeatedBearing, self._shelf, {})
        self._alikes: dict[Hashable, Alike] = {}
        self._values: dict[Any, Any] = {}

    def shelved(self, row: ReviewedRow) -> ReviewedRow:
        """Shelve the row's records, and return their stand-ins."""
        fit = row.fit
        fit_number = self._shelf_of_fits.put([json_of(fit)])
        seated = row.features[0].seated if row.features else ()  # both seats carry the same bearing
        records = [*row.findings, *row.features, *seated]
        first = self._shelf.put([json_of(record) for record in records])
        # One mapping serves all the row's stand-ins: each takes from it the fields that its record has.
        assumptions = self._shared(tuple(map(self._shared, fit.assumptions)))
        own: dict[str, Any] = {"name": fit.name, "assumptions": assumptions, "subject": fit.name, "part": fit.name}
        own["bearings"] = (fit.name,)
        if seated:
            own["seated"] = (StandIn(self._alike_seated, first + len(records) - 1, _NO_FIELDS),)

        findings = [self._finding(each, number, own) for number, each in enumerate(row.findings, first)]
        features = []
        for number, feature in enumerate(row.features, first + len(findings)):
            features.append(cast(Feature, StandIn(self._alike(feature, _OF_A_FEATURE), number, own)))
        return ReviewedRow(cast(Fit, StandIn(self._alike_fit(fit), fit_number, own)), findings, features)

    def _finding(self, finding: Finding, number: int, of_its_row: Mapping[str, Any]) -> Finding:
        own = of_its_row
        if finding.verdict != "pass" or finding.subject != of_its_row["subject"]:
            own = {name: getattr(finding, name) for name in ("subject", "remedy", *_OF_AN_OPEN_FINDING)}
            for name in ("message", "remedy"):
                text = own[name]
                own[name] = self._shared(text if self._keeps_wording or text is None else str(text))
        return cast(Finding, StandIn(self._alike(finding, _OF_A_FINDING), number, own))

    def _alike(self, record: Record, names: Sequence[str]) -> Alike:
        values = tuple(getattr(record, name) for name in names)
        if values not in self._alikes:
            self._alikes[values] = Alike(type(record), self._shelf, dict(zip(names, values, strict=True)))
        return self._alikes[values]

    def _alike_fit(self, fit: Fit) -> Alike:
        seats = {side: self._alike(fit.seat(side), (*_OF_A_SEAT, "callout")).fields for side in SIDES}
        fields = {name: self._shared(getattr(fit, name)) for name in _OF_A_FIT}
        key = tuple(map(id, (*fields.values(), *seats.values())))  # all of them are shared, and so stay alive
        return self._alikes.setdefault(key, Alike(Fit, self._shelf_of_fits, fields, cast(Mapping[str, Any], seats)))

    def _shared(self, value: Shared) -> Shared:
        """Return the first value that was equal to this one, so that only one of them stays in memory."""
        return cast(Shared, self._values.setdefault(value, value))
