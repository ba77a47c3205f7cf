"""A line of the drawing, and what it stands for: an edge of the part, a centre line, hatching or annotation."""

import re
from typing import Literal, NamedTuple

from bfit_cad.adapters.dxf.file import codes
from bfit_cad.adapters.dxf.file.contents import Contents
from bfit_cad.adapters.dxf.file.entity import DxfEntity

LineRole = Literal["outline", "dashed", "centre", "hatch", "note"]
"""A visible edge, a hidden edge, a centre line, hatching, or a line of a dimension, leader or border."""

# Parts of the usual names of line types and layers, in English, German, Russian and Chinese.
_ROLES_BY_NAME: dict[LineRole, re.Pattern[str]] = {
    "centre": re.compile(r"CENT(ER|RE)|DASH_?DOT|PHANTOM|CHAIN|AXIS|AXLE|MITTE|ACHSE|ОСЕВ|中心"),
    "dashed": re.compile(r"HIDDEN|DASHED|VERDECKT"),
    "hatch": re.compile(r"HATCH|SCHRAFF|ШТРИХОВК|剖面"),
    "note": re.compile(r"(?<![A-Z])DIM|BEMA|РАЗМЕР|标注|BORDER|TITLE"),
}
_DASH_LENGTH = 49  # the group code, in a line type. A negative length is a gap, and zero a dot.
_CLOSED_WITHIN_RADII = 1e-6  # allows for rounding only


class DrawnStroke(NamedTuple):
    """Connected points in the coordinates of their space."""

    points: list[complex]
    role: LineRole
    curved: bool
    centre: complex | None
    """The centre, if it is an arc."""
    owner: DxfEntity | None
    """The dimension or table that draws it, if one does."""
    entity: DxfEntity | None = None
    """The line, polyline or leader that it is, unless it is a copy from a folded block or a viewport."""

    @property
    def radius(self) -> float:
        """The radius of an arc; 0 for any other stroke."""
        if self.centre is None:
            return 0.0
        return abs(self.points[0] - self.centre)

    @property
    def is_circle(self) -> bool:
        """Whether it is an arc that closes."""
        return abs(self.points[-1] - self.points[0]) < _CLOSED_WITHIN_RADII * self.radius


def line_role(contents: Contents, layer: str, linetype: str) -> LineRole:
    """Tell what a line stands for, by its dashes and by the names of its line type and layer."""
    layer_entry = contents.entries["LAYER"].get(layer)
    if layer_entry and linetype == "BYLAYER":
        linetype = layer_entry.name(codes.LINETYPE)

    dash_lengths = _dash_lengths(contents, linetype)
    if len(dash_lengths) > 1:  # long and short dashes make a chain line, whatever it is called
        return "centre"
    for name in (linetype, layer):
        for role, words in _ROLES_BY_NAME.items():
            if words.search(name):
                return role
    return "dashed" if dash_lengths else "outline"


def _dash_lengths(contents: Contents, linetype: str) -> set[float]:
    pattern = contents.entries["LTYPE"].get(linetype)
    if pattern is None:
        return set()
    return {value for code, value in pattern.items() if code == _DASH_LENGTH and value >= 0}
