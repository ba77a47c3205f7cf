"""What a job says. A bare model or drawing with flags becomes a job too, so there is one way in.

The docstrings of these classes and the descriptions of their fields are printed by `bfit schema job`.
"""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field

from bfit_cad.fits.callouts.callout import Style
from bfit_cad.fits.inputs.duty import Duty
from bfit_cad.records import SIDES, Document, Record, Side, Vector


def _checked_tag(tag: str) -> str:
    """A tag must fit beside a seat, and have only characters that the lettering of STEP models has."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9./+-]{0,11}", tag):
        raise ValueError("a tag has up to 12 Latin letters, digits and . / + -, such as B1. Put more in name")
    return tag


# A misspelt key is refused rather than ignored. A designation may be typed without quotes, as 6205.
_STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, str_strip_whitespace=True)
NonEmpty = Annotated[str, Field(min_length=1)]
Tag = Annotated[str, AfterValidator(_checked_tag)]
_SAME_RING_MM = 0.1  # our own figure: far above the rounding of a typed place, and far below a ring's width


class SeatPin(Record):
    """Names a seat by what survives a re-export. Give as much as it takes to tell it from the others."""

    model_config = _STRICT

    part: NonEmpty | None = Field(None, description="Name of the part")
    diameter_mm: float | None = Field(None, gt=0, description="Diameter as modelled")
    position_mm: Vector | None = Field(None, description="A point on the seat's axis, in the part's own coordinates")
    at_mm: Vector | None = Field(None, description="A point on the seat's axis, in the assembly's coordinates")
    dimension: NonEmpty | None = Field(None, description="Handle of the seat's dimension on a drawing")
    drawing: NonEmpty | None = Field(None, description="File name of that drawing, where the job has several")

    @property
    def in_model(self) -> bool:
        """Whether the pin says anything about the model."""
        return any((self.part, self.diameter_mm, self.position_mm, self.at_mm))


class BearingEntry(Duty):
    """One bearing, or several alike, with its duty."""

    model_config = _STRICT | ConfigDict(title="Entry")  # its name in the published schema

    name: NonEmpty | None = Field(None, description="Where the bearing is, as the sheets should call it")
    tag: Tag | None = Field(None, description="Short mark, such as B1. One from `bfit seats` picks that bearing")
    designation: NonEmpty | None = Field(None, description="As in the catalogue, such as 6205-2RS C3")
    at_mm: Vector | None = Field(None, description="Centre of the bearing, in the assembly's coordinates")
    shaft: NonEmpty | None = Field(None, description="Name of the shaft, to check an arrangement without a model")
    shaft_seat: SeatPin | bool = Field(True, description="Pins the shaft seat; false leaves it out")
    housing_seat: SeatPin | bool = Field(True, description="Pins the housing seat; false leaves it out")

    @property
    def wanted_sides(self) -> list[Side]:
        """The sides whose seats take part."""
        return [side for side in SIDES if self.wants(side)]

    def wants(self, side: Side) -> bool:
        """Whether the seat on that side takes part."""
        return self._seat(side) is not False

    def pin(self, side: Side) -> SeatPin:
        """Return the pin on that side, which may say nothing."""
        seat = self._seat(side)
        return seat if isinstance(seat, SeatPin) else SeatPin()

    def _seat(self, side: Side) -> SeatPin | bool:
        return self.shaft_seat if side == "shaft" else self.housing_seat


class Exclusion(SeatPin):
    """Seats to leave alone, whichever bearing they carry."""


class NoBearing(Record):
    """A doubtful ring that is no bearing, or a likely seat that carries none."""

    model_config = _STRICT

    at_mm: Vector = Field(description="Its centre, in the assembly's coordinates")
    diameter_mm: float = Field(gt=0, description="The ring's outside diameter, or the seat's diameter")

    def is_at(self, centre_mm: Vector, diameter_mm: float) -> bool:
        """Whether it is the ring or seat with that centre and diameter."""
        return max(math.dist(self.at_mm, centre_mm), abs(self.diameter_mm - diameter_mm)) <= _SAME_RING_MM


class LeftOut(NoBearing):
    """A modelled bearing that is not listed on purpose. It is still reported as not checked, but not asked about."""


class NamedDimension(Record):
    """A dimension of a drawing and its class, named outright."""

    model_config = _STRICT

    handle: NonEmpty
    class_: NonEmpty | None = Field(None, alias="class", description="Left out, the class is that of the bearing's fit")
    drawing: NonEmpty | None = Field(None, description="File name of the drawing, where the job has several")


class Waiver(Record):
    """Accepts one finding for as long as its values stay the same."""

    model_config = _STRICT

    fingerprint: NonEmpty = Field(description="As printed beside the finding")
    reason: NonEmpty
    code: NonEmpty | None = Field(None, description="The finding's code, for the reader")


class Job(Document):
    """A job file. Paths are relative to it."""

    model_config = _STRICT

    title: str = ""
    model: Path | None = Field(None, description="A STEP, IGES or BREP file")
    drawings: tuple[Path, ...] = Field((), description="DXF and DWG files, and PDF files for review")
    style: Style = Field("class-deviations", description="How callouts are written")
    units: Literal["metric", "inch"] = Field("metric", description="Units of the sheets and of the drawings we make")
    replace: bool = Field(False, description="Overwrite tolerances that someone else wrote")
    whole_design: bool = Field(False, description="Report on all that the files hold, even though bearings are listed")
    tables: Path | None = Field(None, description="Folder of your own rule sets, bearings and materials")
    templates: Path | None = Field(None, description="Folder of your own templates")
    prepared_by: str = ""
    checked_by: str = ""
    flagged: tuple[NonEmpty, ...] = Field((), description="Bearings left out because their seats have changed, and how")
    defaults: Duty = Field(default_factory=Duty, description="Duty of every bearing that does not state its own")
    bearing: tuple[BearingEntry, ...] = Field((), description="With none, every bearing found in the model is taken")
    exclude: tuple[Exclusion, ...] = ()
    no_bearing: tuple[NoBearing, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    dimension: tuple[NamedDimension, ...] = ()
    waiver: tuple[Waiver, ...] = ()

    def denies(self, centre_mm: Vector, diameter_mm: float) -> bool:
        """Whether the job says that the ring or seat with that centre and diameter has no bearing."""
        return any(each.is_at(centre_mm, diameter_mm) for each in self.no_bearing)


def stated_values(duty: Duty) -> dict[str, Any]:
    """Return the duty keys that have a value. Of a bearing's entry, its name and pins are left out."""
    values = {}
    for key in Duty.model_fields:
        value = getattr(duty, key)
        if value is not None:
            values[key] = value
    return values
