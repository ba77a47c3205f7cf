"""A rolling bearing as the calculator sees it."""

from functools import partial
from operator import eq
from typing import Any, Literal

from pydantic import Field

from bfit_cad.records import Record
from bfit_cad.standards.bearings.bearing_types import Precision, TypeProperties, shipped_types

ClearanceGroup = Literal["C2", "CN", "C3", "C4", "C5", "CM"]
SetArrangement = Literal["DB", "DF", "DT", "universal", "mixed"]
"""Back to back, face to face, in tandem, ground for any of these, or tandem bearings set against others."""
Stabilisation = Literal["SN", "S0", "S1", "S2", "S3", "S4"]
VibratoryDesign = Literal["VA405", "T41A", "W800", "VS1", "VS2", "U15"]
Locking = Literal["set_screws", "eccentric_collar"]


def _omitted_when(default: object) -> Any:
    """Return a field that few bearings have, and which the JSON of the others leaves out."""
    return Field(default=default, exclude_if=partial(eq, default))


class Bearing(Record):
    """Boundary dimensions and catalogue data. None means not known, or not stated in the designation."""

    designation: str
    type: str
    """The name of a row of bearing_types.csv."""
    d_mm: float
    D_mm: float
    B_mm: float
    """Overall width: T for a tapered roller bearing, the height for a thrust bearing. Of one bearing of a set."""
    catalogue_key: str | None = None
    """The catalogue row: '61804' for '6804-2RS'."""
    precision: Precision | None = None
    clearance: ClearanceGroup | None = None
    tapered_bore: bool = False
    flanged: bool = False
    sealed: bool = False
    separable: bool = False
    slides_inside: bool = False
    """Takes up axial movement between its own rings, as NU, N and needle roller bearings do."""
    dynamic_rating_n: float | None = None
    static_rating_n: float | None = None
    rating_source: str | None = None
    chamfer_min_mm: float | None = None
    shaft_shoulder_min_mm: float | None = None
    housing_shoulder_max_mm: float | None = None
    fillet_max_mm: float | None = None
    unknown_suffixes: tuple[str, ...] = ()
    set_count: int = _omitted_when(1)
    """How many matched bearings stand side by side on the seat. Width and ratings are those of one."""
    set_arrangement: SetArrangement | None = _omitted_when(None)
    contact_angle_deg: float | None = _omitted_when(None)
    stabilisation: Stabilisation | None = _omitted_when(None)
    """The suffix of rings that are stabilised for a stated temperature."""
    vibratory_design: VibratoryDesign | None = _omitted_when(None)
    """The suffix of a design for vibrating screens."""
    mounted_unit: bool = _omitted_when(False)
    """Comes in its housing. The dimensions are those of its insert bearing."""
    locking: Locking | None = _omitted_when(None)
    """How an insert bearing is held on the shaft."""
    outer_width_mm: float | None = _omitted_when(None)
    """Of an insert bearing's outer ring, which is narrower than `B_mm`."""
    gost_number: str | None = _omitted_when(None)
    """The basic number, where it was read as GOST has it."""
    other_reading: str | None = _omitted_when(None)
    """How to write the other bearing that the designation may mean, where nothing in it settles that."""
    own_type: TypeProperties | None = _omitted_when(None)
    """The company's row for its type, if that is not ours. A stored result carries it, and so needs no tables."""

    @property
    def properties(self) -> TypeProperties:
        """The properties of its type."""
        return self.own_type or shipped_types()[self.type]

    @property
    def vibratory(self) -> bool:
        """Whether it is made for vibrating screens."""
        return self.vibratory_design is not None

    @property
    def set_width_mm(self) -> float:
        """The width of all bearings of its set together, without spacers."""
        return self.set_count * self.B_mm

    @property
    def is_precise(self) -> bool:
        """Whether it is of a finer class than the metric fit tables are for."""
        return not self.properties.inch_tolerances and self.precision in ("5", "4", "2")


def size_name(d_mm: float, D_mm: float, B_mm: float) -> str:
    """Return boundary dimensions as a user types them: 25x52x15."""
    return f"{d_mm:g}x{D_mm:g}x{B_mm:g}"
