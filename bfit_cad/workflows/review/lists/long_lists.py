"""Shelves each row of a long list as soon as it is calculated, and keeps at hand what the outputs ask of every row."""

from collections.abc import Hashable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, cast

from bfit_cad.findings.finding import Finding
from bfit_cad.fits.report import Feature, SeatedBearing
from bfit_cad.fits.result import Fit, SeatFit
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
    "miscased_class",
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
Shelved = TypeVar("Shelved", bound=Record)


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
        # A shelf for each kind of record, since the outputs go through each kind on its own.
        self._shelves: dict[type[Record], Shelf] = {kind: Shelf() for kind in (Fit, Finding, Feature, SeatedBearing)}
        self._alikes: dict[Hashable, Alike] = {}
        self._values: dict[Any, Any] = {}

    def shelved(self, row: ReviewedRow) -> ReviewedRow:
        """Shelve the row's records, and return their stand-ins. They can be used after `finish`."""
        fit = row.fit
        seated = row.features[0].seated if row.features else ()  # both seats carry the same bearing
        # One mapping serves all the row's stand-ins: each takes from it the fields that its record has.
        own = {
            "name": fit.name,
            "assumptions": self._shared(tuple(map(self._shared, fit.assumptions))),
            "subject": fit.name,
            "part": fit.name,
            "bearings": (fit.name,),
            "seated": tuple(self._stand_in(each, self._alike(each, ()), _NO_FIELDS) for each in seated),
        }
        return ReviewedRow(
            self._stand_in(fit, self._alike_fit(fit), own),
            [self._finding(finding, own) for finding in row.findings],
            [self._stand_in(feature, self._alike(feature, _OF_A_FEATURE), own) for feature in row.features],
        )

    def finish(self) -> None:
        """Write what the shelves still hold in memory."""
        for shelf in self._shelves.values():
            shelf.flush()

    def _stand_in(self, record: Shelved, alike: Alike, own: Fields) -> Shelved:
        return cast(Shelved, StandIn(alike, alike.shelf.put(json_of(record)), own))

    def _finding(self, finding: Finding, of_its_row: Fields) -> Finding:
        own = of_its_row
        if finding.verdict != "pass" or finding.subject != of_its_row["subject"]:
            own = {name: getattr(finding, name) for name in ("subject", "remedy", *_OF_AN_OPEN_FINDING)}
            for name in ("message", "remedy"):
                text = own[name]
                own[name] = self._shared(text if self._keeps_wording or text is None else str(text))
        return self._stand_in(finding, self._alike(finding, _OF_A_FINDING), own)

    def _alike(self, record: Record, names: Sequence[str]) -> Alike:
        values = tuple(map(vars(record).__getitem__, names))
        alike = self._alikes.get(values)
        if alike is None:
            fields = dict(zip(names, values, strict=True))
            alike = self._alikes[values] = Alike(type(record), self._shelves[type(record)], fields)
        return alike

    def _alike_fit(self, fit: Fit) -> Alike:
        of_seats = attrgetter(*_OF_A_SEAT)
        values = (attrgetter(*_OF_A_FIT)(fit), of_seats(fit.shaft), of_seats(fit.housing))
        alike = self._alikes.get(values)
        if alike is None:
            fields = {name: self._shared(getattr(fit, name)) for name in _OF_A_FIT}
            seats: dict[str, Fields] = {side: self._fields_of_seat(fit.seat(side)) for side in SIDES}
            alike = self._alikes[values] = Alike(Fit, self._shelves[Fit], fields, seats)
        return alike

    def _fields_of_seat(self, seat: SeatFit) -> Fields:
        fields = {name: getattr(seat, name) for name in (*_OF_A_SEAT, "callout")}
        return cast(Fields, self._values.setdefault(tuple(fields.values()), fields))

    def _shared(self, value: Shared) -> Shared:
        """Return the first value that was equal to this one, so that only one of them stays in memory."""
        return cast(Shared, self._values.setdefault(value, value))
