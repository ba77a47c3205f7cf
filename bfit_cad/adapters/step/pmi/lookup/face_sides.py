"""Whether a round face is that of a shaft or of a bore, read from STEP text without the kernel."""

import numpy as np

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.geometry.vectors import Floats
from bfit_cad.records import Side

_DEFAULT_AXIS = (0, 0, 1)
"""The direction of a placement that states none."""


def side_of(step: StepFile, face: int) -> Side | None:
    """Return whether a round face is convex, as a shaft is, or concave; None if its surface does not tell."""
    entity = step[face]
    try:
        outwardness = _outwardness(step, step[entity.arg(-2, "FACE_SURFACE")])
    except (TypeError, ValueError, IndexError):  # a surface with missing or malformed numbers
        return None
    if not outwardness:
        return None
    # A face's normal points out of the material. It is the surface's own if the face's last attribute is true.
    has_surface_normal = entity.arg(-1, "FACE_SURFACE") == "T"
    if (outwardness > 0) == has_surface_normal:
        return "shaft"
    return "housing"


def _outwardness(step: StepFile, surface: StepEntity) -> float:
    """Return a number that is positive if the surface's own normal points away from its axis, and 0 if unknown."""
    if surface.type in ("CYLINDRICAL_SURFACE", "CONICAL_SURFACE"):
        return 1
    if surface.type in ("SURFACE_OF_REVOLUTION", "SURFACE_OF_LINEAR_EXTRUSION"):
        return _outwardness_of_sweep(step, surface)
    if any(keyword.startswith("B_SPLINE_SURFACE") for keyword in surface.parts):
        return _outwardness_of_spline(step, surface)
    return 0


def _outwardness_of_sweep(step: StepFile, surface: StepEntity) -> float:
    """A revolved line looks outward if it runs with the axis; an extruded circle, if it is drawn out along its axis."""
    curve = step[surface.arg(1)]
    sense = 1
    if curve.type == "TRIMMED_CURVE":
        if curve.arg(4) != "T":  # it runs against the curve that it is a piece of
            sense = -1
        curve = step[curve.arg(1)]
    if (surface.type, curve.type) == ("SURFACE_OF_REVOLUTION", "LINE"):
        axis = _direction(step, step[surface.arg(2)].arg(2))
        return float(sense * _direction(step, curve.arg(2)) @ axis)
    if (surface.type, curve.type) == ("SURFACE_OF_LINEAR_EXTRUSION", "CIRCLE"):
        axis = _direction(step, step[curve.arg(1)].arg(2))
        return float(sense * axis @ _direction(step, surface.arg(2)))
    return 0


def _outwardness_of_spline(step: StepFile, surface: StepEntity) -> float:
    """Add up how far the normals of the control net point away from its centre."""
    # A simple entity has its name before the two degrees; a complex one keeps that in another part.
    rows = surface.arg(3 if surface.type else 2, "B_SPLINE_SURFACE")
    points = []
    for row in rows:
        points.append([step[point].arg(1) for point in row])
    net = np.array(points, float)
    corners = net[:-1, :-1]
    normals = np.cross(net[1:, :-1] - corners, net[:-1, 1:] - corners)
    from_centre = corners - net.mean(axis=(0, 1))
    return float((normals * from_centre).sum())


def _direction(step: StepFile, reference: object) -> Floats:
    """Return the components of a DIRECTION, or of the direction of a VECTOR."""
    entity = step[reference]
    if entity.type == "VECTOR":
        entity = step[entity.arg(1)]
    return np.array(entity.arg(1) or _DEFAULT_AXIS, float)
