"""The outlines in which a plane cuts the solids of a model. They are good for a picture, not for measuring."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial

import numpy as np
from OCP.TopoDS import TopoDS_Face

from bfit_cad.adapters.step.kernel import is_kernel_error
from bfit_cad.adapters.step.model import Model
from bfit_cad.adapters.step.sections.face_curves import Crossing, Curve, closed_sections, face_curves, on_cylinder
from bfit_cad.geometry.cutting_plane import CuttingPlane
from bfit_cad.geometry.plane import Polyline, as_pairs
from bfit_cad.geometry.vectors import dot, rounded
from bfit_cad.seats.model.geometry import Face, Instance, Solid

# All of these figures are our own.
_POINT_DIGITS = 5  # two faces that share an edge give the same point to far more decimals of a millimetre
_PLANE_DIGITS = 5
_ON_AXIS_SINE = 1e-6


class SolidCutter:
    """Cuts placed solids. Instances that lie alike in the plane share one cut."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._loops = cache(self._cut_or_nothing)
        self.given_up: set[Solid] = set()
        """The solids that the kernel could not cut. They have no loops."""

    def __call__(self, instance: Instance, plane: CuttingPlane) -> tuple[Polyline, ...]:
        """Return closed loops that bound the material by the even-odd rule."""
        local = plane.seen_from(instance.placement)
        # Sliding a plane within itself only shifts the loops.
        shift = local.point((0.0, 0.0, 0.0))
        centred = CuttingPlane(local.in_space(shift), local.right, local.up)
        same_for_twins = CuttingPlane(*(rounded(vector, _PLANE_DIGITS) for vector in centred))
        loops = self._loops(instance.solid, same_for_twins)
        return tuple(tuple(as_pairs(point + shift for point in loop)) for loop in loops)

    def _cut_or_nothing(self, solid: Solid, plane: CuttingPlane) -> list[Curve]:
        """Leave out a solid on which the kernel gives up. A damaged neighbour must not cost the whole run."""
        try:
            return self._cut(solid, plane)
        except Exception as error:
            if not is_kernel_error(error):
                raise
            self.given_up.add(solid)
            return []

    def _cut(self, solid: Solid, plane: CuttingPlane) -> list[Curve]:
        kinds = {face.surface.kind for face in solid.faces}
        if kinds in ({"sphere"}, {"torus"}) and len(solid.faces) <= 2:
            # A ball or an O-ring, whose edges are only seams and need not come near the plane.
            whole = closed_sections(solid.faces[0].surface, plane)
            if whole:
                return [ellipse.points() for ellipse in whole]

        kernel_faces = cache(partial(self._model.kernel_faces, solid.number))

        def kernel_face(index: int) -> TopoDS_Face:
            return kernel_faces()[index]

        curves: list[Curve] = []
        loops: list[Curve] = []
        exact_points: dict[complex, complex] = {}
        for index, crossings in _crossings_by_face(solid.faces, plane).items():
            surface = solid.faces[index].surface
            if not crossings:
                # The plane passes between the face's edges, as through a cross hole.
                loops += [ellipse.points() for ellipse in closed_sections(surface, plane) if surface.kind != "torus"]
                continue
            curves += face_curves(surface, crossings, plane, partial(kernel_face, index))
            if surface.kind == "cylinder":
                exact_points |= {point: on_cylinder(point, surface, plane) for point, _ in crossings}
        for loop in _chained(curves):
            loops.append([exact_points.get(point, point) for point in loop])
        return loops


def _crossings_by_face(faces: Sequence[Face], plane: CuttingPlane) -> dict[int, list[Crossing]]:
    """Return where the plane cuts the boundary of each face that has edges on both sides of it, by the face's index."""
    indices = [index for index, face in enumerate(faces) if _may_meet(face, plane)]
    outlines = [faces[index].outline for index in indices]
    if not outlines:
        return {}
    face_of_chord = np.repeat(indices, list(map(len, outlines)))
    chords = plane.coordinates(np.concatenate(outlines))
    in_front = chords[..., 2] > 0
    faces_in_front, faces_behind = face_of_chord[in_front.any(1)], face_of_chord[~in_front.all(1)]
    crossings: dict[int, list[Crossing]] = {
        index: [] for index in np.intersect1d(faces_in_front, faces_behind).tolist()
    }

    is_cut = in_front[:, 0] != in_front[:, 1]
    starts, ends = chords[is_cut, 0], chords[is_cut, 1]
    shares = starts[:, 2:] / (starts[:, 2:] - ends[:, 2:])
    points = (starts + shares * (ends - starts)).round(_POINT_DIGITS).tolist()
    for index, (x, y, _), goes_behind in zip(
        face_of_chord[is_cut].tolist(), points, in_front[is_cut, 0].tolist(), strict=True
    ):
        point = complex(x, y)
        # A seam is crossed once each way at one point, and bounds nothing.
        seam_twin = Crossing(point, not goes_behind)
        if seam_twin in crossings[index]:
            crossings[index].remove(seam_twin)
        else:
            crossings[index].append(Crossing(point, goes_behind))
    return crossings


def _may_meet(face: Face, plane: CuttingPlane) -> bool:
    """Whether the face's surface reaches the plane. Most holes and teeth do not, and need not be traced."""
    surface, normal = face.surface, plane.normal
    sine = abs(dot(surface.axis.direction, normal))
    if surface.kind == "plane":
        return sine < 1 - _ON_AXIS_SINE**2
    if surface.kind == "sphere" or (surface.kind == "cylinder" and sine < _ON_AXIS_SINE):
        return abs(plane.depth(surface.axis.origin)) < surface.radius_mm
    if surface.kind == "torus":
        return abs(plane.depth(surface.axis.origin)) < surface.radius_mm + surface.minor_radius_mm
    return True


def _chained(curves: Iterable[Curve]) -> list[Curve]:
    """Join curves end to end into closed loops. Where a faulty solid leaves a gap, the nearest loose end follows."""
    loose = dict(enumerate(curves))
    ending_at = defaultdict(list)
    for number, curve in loose.items():
        ending_at[curve[0]].append(number)
        ending_at[curve[-1]].append(number)
    open_ends = [point for point, numbers in ending_at.items() if len(numbers) % 2]

    loops = []
    while loose:
        _, loop = loose.popitem()
        while loop[-1] != loop[0]:
            end = loop[-1]
            following = [number for number in ending_at[end] if number in loose]
            if following:
                curve = loose.pop(following[0])
                loop += curve[1:] if curve[0] == end else curve[-2::-1]
            else:
                reachable = [point for point in open_ends if any(number in loose for number in ending_at[point])]
                loop.append(min([loop[0], *reachable], key=lambda point: abs(point - end)))
        if len(loop) > 3:
            loops.append(loop)
    return loops
