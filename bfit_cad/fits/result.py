"""What the calculator returns. Interference is diametral, and positive when tight."""

from functools import lru_cache
from typing import Literal, cast

from pydantic import Field, computed_field

from bfit_cad.findings.finding import Finding, Verdict
from bfit_cad.fits.callouts.callout import Callout
from bfit_cad.fits.choices import input_words
from bfit_cad.records import Document, Record, Side
from bfit_cad.standards.bearings.bearing import Bearing
from bfit_cad.text.measures import TEMPERATURE_DIFFERENCES
from bfit_cad.text.phrases import Phrase, Text, say

_FORMULA_WITH_REMARK = "fit_steps.formula_with_remark"


def formula_with_remark(equation: str, remark: str) -> Phrase:
    """Return a formula for `Step`, followed by a remark that a sheet sets apart from it."""
    return say(_FORMULA_WITH_REMARK, equation=equation, remark=remark)


class Range(Record):
    """A quantity over all assemblies: the tolerance extremes, and the probable range of mean ± 3σ."""

    min: float
    max: float
    mean: float
    probable_min: float
    probable_max: float


class Step(Record):
    """One line of the calculation, as a checker follows it. All text is plain Unicode."""

    side: Side | None
    title: Text
    symbol: str
    formula: Text
    substituted: str
    value: float
    unit: str
    source: Text

    def equation_and_remark(self) -> tuple[str, str]:
        """Return the formula without its remark, and the remark, which most steps lack."""
        formula = self.formula
        if isinstance(formula, Phrase) and formula.key == _FORMULA_WITH_REMARK:
            return cast(str, formula.values["equation"]), cast(str, formula.values["remark"])
        return formula, ""


class Given(Record):
    """One input as the sheet lists it."""

    key: str
    label: Text
    value: float | str
    unit: str = ""
    assumed: bool = False

    @property
    def value_words(self) -> str | None:
        """The value as a sheet words it, such as "fine ground" for `fine_ground`. None for a number."""
        if isinstance(self.value, str):
            return input_words(self.key, self.value)
        return None

    @property
    def is_difference(self) -> bool:
        """Whether the value is a difference of two temperatures, which converts to °F without the offset."""
        return self.key in TEMPERATURE_DIFFERENCES


class Raceway(Record):
    """What a shaft needs besides its form where the rollers run on it."""

    hardness_min_hrc: float
    hardness_max_hrc: float
    roundness_um: float


class SeatForm(Record):
    """What the seat needs besides its size."""

    cylindricity_um: float
    runout_um: float
    """Total radial run-out to the common axis of the seats."""
    shoulder_runout_um: float
    roughness_ra_um: float
    fillet_max_mm: float | None
    source: Text
    raceway: Raceway | None = None


class Mounting(Record):
    """Mounting of the tightest assembly. Forces are 0 for a fit that is always loose."""

    press_force_n: float
    pull_force_n: float
    heating_c: float | None
    """Temperature of the bearing (shaft seat) or the housing at which the ring slides in; None if not needed."""
    heating_allowed: bool


class WayOut(Record):
    """One way to repair a measured seat."""

    kind: Literal["machine", "compound", "build_up", "sleeve", "liner", "other_bearing", "replace"]
    text: Text
    diameter_mm: float | None = Field(default=None, description="What the seat is first machined to")
    changes: dict[str, bool | float | str] | None = Field(default=None, description="The repair as inputs of a fit")


class MeasuredSeat(Record):
    """A seat or a ring that exists. Its ranges are over the readings, and over the tolerance of what has none."""

    readings_mm: tuple[float, ...]
    ring_readings_mm: tuple[float, ...]
    decision: Literal["accept", "rework"] | None = Field(default=None, description="None where it cannot be made")
    within_limits: bool | None = None
    calculation: Verdict | None = Field(default=None, description="The worst check with the measured sizes")
    interference_um: Range | None = None
    pressure_mpa: Range | None = None
    hoop_stress_mpa: Range | None = None
    spread_um: float | None = Field(description="The greatest difference between two readings")
    ovality_um: float | None = Field(description="On the diameter; None unless the readings say where they were taken")
    taper_um: float | None = Field(description="On the diameter; None unless the readings say where they were taken")
    ways_out: tuple[WayOut, ...] = ()


class SeatFit(Record):
    """One ring on its seat."""

    side: Side
    size_mm: float
    class_: str = Field(alias="class", description="An ISO 286 class, or free limits in µm such as '+5/+30'")
    iso: bool = Field(description="Whether class is an ISO 286 class")
    given: bool = Field(description="Whether the user specified the class")
    table_class: str | None
    table_row: Text = Field(description="The row of the rule set's table, in words")
    recommended_class: str | None = Field(description="What the calculator chooses when no class is given")
    reason: Text = Field(description="Why class differs from table_class; empty when it does not")
    remark: str = ""
    is_seat: bool = Field(
        default=True,
        description="False where there is nothing to tolerance, as round an insert: class and callout are empty",
    )
    as_printed: bool = Field(default=False, description="A 3D-printed seat, for which is_seat is false")
    calculated: bool = Field(
        default=True,
        description="False for a sleeve, raceway, insert or drawn cup: only class, limits and form then mean anything",
    )
    upper_um: float
    lower_um: float
    ring_upper_um: float
    ring_lower_um: float
    ring_diameter_mm: float
    interference_um: Range
    effective_interference_um: Range = Field(description="After smoothing, at the temperature that is tightest")
    running_interference_um: Range = Field(description="After every loss, at the temperature that is loosest")
    required_interference_um: float | None = Field(description="What the ring needs against creep, where checked")
    pressure_mpa: Range
    hoop_stress_mpa: Range
    hoop_stress_limit_mpa: float
    stress_per_um_mpa: float = Field(description="Hoop stress for each µm of effective interference")
    smoothing_um: float
    thermal_gain_um: float = Field(description="Interference gained at the temperature that is tightest")
    form: SeatForm
    mounting: Mounting
    measured: MeasuredSeat | None = None
    miscased_class: str | None = Field(default=None, exclude=True)
    """A class of the other side that a file has on this seat, such as k7 in a housing. `class_` gives its limits."""

    @computed_field(description="The callout, whole and in pieces")  # type: ignore[prop-decorator]
    @property
    def callout_text(self) -> dict[str, str]:
        return dict(_callout_pieces(*self._callout_fields()))

    @property
    def callout(self) -> Callout:
        """The seat's toleranced diameter, which prints as nothing where there is no seat."""
        return _callout(*self._callout_fields())

    def _callout_fields(self) -> tuple[Side, float, str | None, float, float]:
        iso_class = self.class_ if self.iso or not self.is_seat else self.miscased_class
        return self.side, self.size_mm, iso_class, self.upper_um, self.lower_um


# The bearings of a list share few sizes and classes, so each callout is made once.
@lru_cache(maxsize=4096)
def _callout(side: Side, size_mm: float, iso_class: str | None, upper_um: float, lower_um: float) -> Callout:
    # -0.0 and 0.0 share their place in the cache, and adding 0.0 makes them alike.
    return Callout(side=side, size_mm=size_mm, class_=iso_class, upper_um=upper_um + 0.0, lower_um=lower_um + 0.0)


@lru_cache(maxsize=4096)
def _callout_pieces(
    side: Side, size_mm: float, iso_class: str | None, upper_um: float, lower_um: float
) -> dict[str, str]:
    return _callout(side, size_mm, iso_class, upper_um, lower_um).text().as_json()


class Clearance(Record):
    """Radial internal clearance, from new to running."""

    initial: Range
    mounted: Range
    operating: Range


class Life(Record):
    """Basic rating life to ISO 281, which 90 % of such bearings reach. For a matched set, that of the whole set."""

    equivalent_load_n: float
    dynamic_rating_n: float
    l10_million_revolutions: float
    l10_h: float | None = Field(description="None where no speed is given")


class Fit(Document):
    """Both fits of one bearing, chosen and checked."""

    name: str = Field(default="", description="Where the bearing is in the design")
    tag: str = Field(default="", description="Its short mark in every output, such as B1; empty outside a design")
    label: str = Field(default="", description="Tag and name, as the sheets and drawings print them")
    bearing: Bearing
    rules: str
    load_class: str = Field(description="light, normal or heavy, as the rule set counts it")
    shaft: SeatFit
    housing: SeatFit
    clearance_um: Clearance | None = Field(description="None where radial clearance does not apply or is not known")
    measured_clearance_um: Clearance | None = Field(default=None, description="The same with the measured parts")
    clearance_group: str | None
    recommended_clearance_group: str | None = Field(
        description="The group to order. The figures are always those of the bearing as it is named"
    )
    life: Life | None = Field(default=None, description="None where the load or the dynamic rating is not known")
    inputs: tuple[Given, ...]
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]
    assumptions: tuple[Text, ...]
    verdict: Verdict

    @property
    def seats(self) -> list[SeatFit]:
        """The seats that the bearing has: an insert bearing has none in a housing."""
        return [seat for seat in (self.shaft, self.housing) if seat.is_seat]

    def seat(self, side: Side) -> SeatFit:
        """Return the fit on that side."""
        return self.shaft if side == "shaft" else self.housing
