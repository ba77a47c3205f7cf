"""The columns of the inspection list, and the record by which a row can be judged wherever the list is taken."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.report import Feature, SeatedBearing
from bfit_cad.records import Record
from bfit_cad.resources import template
from bfit_cad.standards.rows import read_rows

InspectionField = Literal[
    "file",
    "part",
    "tag",
    "feature",
    "nominal",
    "class",
    "lower_limit",
    "upper_limit",
    "unit",
    "callout",
    "serial",
    "measured",
    "measured_a1",
    "measured_a2",
    "measured_b1",
    "measured_b2",
    "ring",
    "record",
]

PLACE_OF_READING: dict[InspectionField | None, str] = {
    "measured": "",
    "measured_a1": "A1",
    "measured_a2": "A2",
    "measured_b1": "B1",
    "measured_b2": "B2",
}
"""The fields that hold a reading of the seat, each with its cross-section and direction."""

_WIDEST_COLUMN = 255  # characters; the limit of Excel
_LONGEST_CELL = 32_767  # the same


class InspectionColumn(Record):
    """A row of templates/inspection-columns.csv. A column with no field is left for the inspector."""

    field: InspectionField | None
    heading: str
    width: float = Field(default=14, gt=0, le=_WIDEST_COLUMN)


class RowRecord(Record):
    """What a row carries for its review: its exact limits, and the bearings on it with their duty."""

    bfit: Literal[1]
    callout: Callout
    bearings: tuple[SeatedBearing, ...] = ()
    disputed: bool = False


def inspection_columns(templates: Path | None) -> tuple[InspectionColumn, ...]:
    """Return the company's columns, or else ours."""
    return read_rows(template("inspection-columns.csv", templates), InspectionColumn)


def record_text(feature: Feature) -> str:
    """Return a row's record as JSON in ASCII, which survives any code page. Empty if its duty is not at hand."""
    if feature.bearings and not feature.seated:
        return ""
    record = RowRecord(bfit=1, callout=feature.callout, bearings=feature.seated, disputed=feature.is_disputed)
    text = record.model_dump_json(exclude_defaults=True, ensure_ascii=True)
    return text if len(text) <= _LONGEST_CELL else ""
