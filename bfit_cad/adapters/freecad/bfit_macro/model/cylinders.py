"""The cylindrical surfaces of a shape."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import Part

from .tolerances import ASSEMBLED_MM, AXIAL_MM, COAXIAL_MM, DIAMETER_MM, ROUNDNESS_MM

_MAY_BE_CYLINDERS = (Part.Cylinder, Part.BSplineSurface, Part.SurfaceOfRevolution, Part.SurfaceOfExtrusion)
# Where a face is sampled, as shares of its parameter range. The first three are distinct on a closed face too.
_SAMPLES = (0.0, 0.3, 0.65, 1.0)
_STRAIGHT_MM2 = ROUNDNESS_MM**2  # three points that span a smaller parallelogram define no circle


class FaceCylinder(NamedTuple):
    """Adjoining faces of one diameter on one axis, which runs from `start` to `end`."""

    side: str
    """Either "shaft", with the material inside it, or "housing" for a bore."""
    diameter_mm: float
    start: Any
    end: Any
    faces: tuple[str, ...] = ()
    rank: int = 0
    """Its place along the axis among the `alike` cylinders that share its axis, side and diameter."""
    alike: int = 1

    @property
    def size(self) -> str:
        """The diameter as messages print it."""
        return f"Ø{self.diameter_mm:g}"

    @property
    def length_mm(self) -> float:
        return float((self.end - self.start).Length)

    @property
    def axis(self) -> Any:
        """The unit vector from start to end."""
        return (self.end - self.start).normalize()

    def point(self, share: float) -> Any:
        """Return the point on the axis that share of the way from start to end."""
        return self.start + (self.end - self.start) * share

    def share(self, point: Any) -> float:
        """Return how far along the cylinder a point lies, from 0 to 1."""
        share = self._from_start_mm(point) / self.length_mm
        return min(max(share, 0.0), 1.0)

    def placed(self, placement: Any) -> FaceCylinder:
        """Return the cylinder moved by a FreeCAD placement."""
        return self._replace(start=placement.multVec(self.start), end=placement.multVec(self.end))

    def same_size(self, other: FaceCylinder) -> bool:
        return abs(self.diameter_mm - other.diameter_mm) < DIAMETER_MM

    def same_length(self, other: FaceCylinder) -> bool:
        return abs(self.length_mm - other.length_mm) < AXIAL_MM

    def coaxial(self, other: FaceCylinder, tolerance_mm: float = COAXIAL_MM) -> bool:
        """Whether both ends of the other's axis lie on this one's."""
        return all(end.distanceToLine(self.start, self.axis) < tolerance_mm for end in (other.start, other.end))

    def overlap_mm(self, other: FaceCylinder) -> float:
        """Return the length of axis that the two share; a gap is negative."""
        low_mm, high_mm = sorted((self._from_start_mm(other.start), self._from_start_mm(other.end)))
        return min(high_mm, self.length_mm) - max(low_mm, 0.0)

    def is_concentric(self, other: FaceCylinder) -> bool:
        """Whether one lies within the other in an assembly, whatever their diameters."""
        return self.coaxial(other, ASSEMBLED_MM) and self.overlap_mm(other) > ASSEMBLED_MM

    def coincides(self, other: FaceCylinder, diameter_tolerance_mm: float) -> bool:
        """Whether the two are concentric and of one diameter."""
        return abs(self.diameter_mm - other.diameter_mm) <= diameter_tolerance_mm and self.is_concentric(other)

    def _from_start_mm(self, point: Any) -> float:
        return float((point - self.start).dot(self.axis))


def face_cylinder(face: Any) -> FaceCylinder | None:
    """Return the face's cylinder, if it is one. Sampling also recognises cylinders that are stored as splines."""
    if not isinstance(face.Surface, _MAY_BE_CYLINDERS):
        return None
    u0, u1, v0, v1 = face.ParameterRange
    points = []
    for v_share in _SAMPLES:
        for u_share in _SAMPLES:
            points.append(face.valueAt(u0 + (u1 - u0) * u_share, v0 + (v1 - v0) * v_share))

    # Either parameter may be the one that runs round the axis, so a circle is tried through three points of each.
    along_u = points[:3]
    along_v = points[:: len(_SAMPLES)][:3]
    for first, second, third in (along_u, along_v):
        if (second - first).cross(third - first).Length < _STRAIGHT_MM2:
            continue
        circle = Part.Circle(first, second, third)
        centre, axis = circle.Center, _in_standard_sense(circle.Axis)
        heights_mm = [(point - centre).dot(axis) for point in points]
        is_round = all(abs(point.distanceToLine(centre, axis) - circle.Radius) < ROUNDNESS_MM for point in points)
        if is_round and max(heights_mm) - min(heights_mm) > AXIAL_MM:
            faces_outward = face.normalAt(u0, v0).dot(points[0] - centre) > 0
            return FaceCylinder(
                side="shaft" if faces_outward else "housing",
                diameter_mm=round(2 * circle.Radius, 4),
                start=centre + axis * min(heights_mm),
                end=centre + axis * max(heights_mm),
            )
    return None


def cylinders_of(shape: Any) -> list[FaceCylinder]:
    """Return the shape's cylinders, each with all its faces."""
    solid_by_hash = {}
    for number, solid in enumerate(shape.Solids):
        for face in solid.Faces:
            solid_by_hash[face.hashCode()] = number

    # A family is the faces of one side, diameter and axis. Filing by size first keeps the search for the axis short.
    families_by_size: dict[tuple[str, float], list[list[FaceCylinder]]] = {}
    solid_of_face = {}
    for number, face in enumerate(shape.Faces, 1):
        piece = face_cylinder(face)
        if piece:
            name = f"Face{number}"
            solid_of_face[name] = solid_by_hash.get(face.hashCode())
            families = families_by_size.setdefault((piece.side, round(piece.diameter_mm, 2)), [])
            _add_to_family(piece._replace(faces=(name,)), families)

    cylinders = []
    for families in families_by_size.values():
        for family in families:
            cylinders += _joined(family, solid_of_face)
    return cylinders


def coverage(cylinder: FaceCylinder, shape: Any) -> float:
    """Return the share of the full cylinder that its faces cover."""
    area_mm2 = sum(float(shape.getElement(name).Area) for name in cylinder.faces)
    return area_mm2 / (math.pi * cylinder.diameter_mm * cylinder.length_mm)


def _in_standard_sense(axis: Any) -> Any:
    """Return the axis in the same sense whichever way the face was built.

    That is the sense of a skew direction, to which no axis that a designer chooses is square.
    """
    if axis.x + math.e * axis.y + math.pi**2 * axis.z > 0:
        return axis
    return axis * -1


def _add_to_family(piece: FaceCylinder, families: list[list[FaceCylinder]]) -> None:
    """Add the face to the family on its axis, or start one."""
    for family in families:
        if family[0].coaxial(piece):
            family.append(piece)
            return
    families.append([piece])


def _joined(family: list[FaceCylinder], solid_of_face: Mapping[str, int | None]) -> list[FaceCylinder]:
    """Join faces that lie side by side, as the halves of a split bore do, or end to end on one solid."""

    def continues(last: FaceCylinder, piece: FaceCylinder) -> bool:
        if solid_of_face[piece.faces[0]] in map(solid_of_face.get, last.faces):
            return last.overlap_mm(piece) > -AXIAL_MM
        return last.overlap_mm(piece) > AXIAL_MM

    axis = family[0].axis
    joined: list[FaceCylinder] = []
    for piece in sorted(family, key=lambda piece: float(piece.start.dot(axis))):
        if joined and continues(joined[-1], piece):
            last = joined[-1]
            joined[-1] = last._replace(end=max(last.end, piece.end, key=axis.dot), faces=last.faces + piece.faces)
        else:
            joined.append(piece)
    return [cylinder._replace(rank=rank, alike=len(joined)) for rank, cylinder in enumerate(joined)]
