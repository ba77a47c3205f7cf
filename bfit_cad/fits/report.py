"""The result of `annotate` and `review`, as result.json holds it and the reports lay it out."""

from typing import Literal

from pydantic import Field

from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.result import Fit
from bfit_cad.fits.run_record import RunRecord
from bfit_cad.records import Document, Record
from bfit_cad.text.phrases import Text


class InputFile(Record):
    """A file that the result rests on."""

    name: str
    sha256: str


class SeatedBearing(Record):
    """A bearing on a seat, with all that it takes to calculate it again."""

    name: str
    designation: str | None = None
    duty: dict[str, bool | int | float | str] = Field(default_factory=dict)
    own_tables: bool = False

    def __hash__(self) -> int:
        return hash((self.name, self.designation))


class Feature(Record):
    """A toleranced diameter, as a row of the inspection list."""

    file: str
    part: str
    feature: Text
    callout: Callout
    bearings: tuple[str, ...] = Field(default=(), description="Names of the fits whose seat this is")
    tags: tuple[str, ...] = Field(default=(), description="Tags of those fits")
    written_class: str | None = Field(default=None, description="As the input has it, such as k6, H7/k6 or L0/k6")
    handle: str | None = Field(default=None, description="Of its dimension or text in a DXF or DWG drawing")
    page: int | None = Field(default=None, description="In a PDF drawing, counted from 1")
    faces: tuple[int, ...] = Field(default=(), exclude=True)
    """Entity numbers in the model's STEP text."""
    seated: tuple[SeatedBearing, ...] = Field(default=(), exclude=True)
    """Its bearings, for the inspection list to carry."""
    is_disputed: bool = Field(default=False, exclude=True)
    """Whether another file gives this seat other limits."""
    unrounded: Callout | None = Field(default=None, exclude=True)
    """The limits of its class, where the file prints them rounded. Parts are inspected to these."""


Covered = Literal["file", "bearing", "diameter"]


class CoverageItem(Record):
    """A file, a bearing or a toleranced diameter of a bearing's size, and whether the review checked it."""

    kind: Covered
    name: Text
    file: str | None = Field(default=None, description="The file that has the bearing or the diameter")
    checked: bool
    reason: Text | None = Field(default=None, description="Why it was not checked; or a remark on how it was")
    no_design: bool = Field(default=False, description="A file that plainly needs no check, such as a README")


class CoverageCount(Record):
    """How many things of one kind were checked, and how many were not."""

    checked: int = 0
    not_checked: int = 0
    passed_over: int = Field(default=0, description="Files that are plainly no part of a design")


class Coverage(Record):
    """Accounts for everything that a review met."""

    files: CoverageCount
    bearings: CoverageCount
    diameters: CoverageCount
    items: tuple[CoverageItem, ...] = Field(description="Those not checked first. Checked bearings are in `fits` only")

    @property
    def unchecked(self) -> list[CoverageItem]:
        """The items that were not checked, and may need to be."""
        return [item for item in self.items if not (item.checked or item.no_design)]

    @property
    def passed_over(self) -> list[CoverageItem]:
        """The files that are plainly no part of a design."""
        return [item for item in self.items if item.no_design]


class Report(Document):
    """Everything that one run found and wrote."""

    version: str
    date: str = Field(description="ISO 8601 day; SOURCE_DATE_EPOCH or --date fixes it")
    title: Text
    prepared_by: str = ""
    checked_by: str = ""
    inputs: tuple[InputFile, ...]
    fits: tuple[Fit, ...]
    features: tuple[Feature, ...] = ()
    findings: tuple[Finding, ...] = Field(description="All findings, those of the fits included, worst first")
    assumptions: tuple[Text, ...] = Field(default=(), description="Those of the run; each fit lists its own")
    files: tuple[str, ...] = Field(default=(), description="What was written, relative to the output folder")
    verdict: Verdict
    coverage: Coverage | None = Field(default=None, description="Of a review")
    run: RunRecord | None = Field(default=None, description="Of a run that wrote files")
