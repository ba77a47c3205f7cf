"""Graphical PMI: callouts as AP242 polyline presentation, each linked to the entity that it shows."""

from collections.abc import Mapping, Sequence

import numpy as np

from bfit_cad.adapters.step.part21.file import StepEntity, StepFile
from bfit_cad.adapters.step.part21.syntax import Ref, Typed
from bfit_cad.adapters.step.pmi.callouts.callout_font import CalloutFont
from bfit_cad.adapters.step.pmi.callouts.curve_sets import as_strokes, strokes_of
from bfit_cad.adapters.step.pmi.callouts.edges import EdgeReader
from bfit_cad.adapters.step.pmi.callouts.layout import CalloutGraphic, lay_out
from bfit_cad.adapters.step.pmi.callouts.leader_labels import label_of
from bfit_cad.adapters.step.pmi.callouts.saved_views import (
    DIRECTION_PLACES,
    ModelNames,
    WrittenCallout,
    add_draughting_models,
    add_placement,
    length_places,
)
from bfit_cad.adapters.step.pmi.earlier_runs import stored_labels as stored
from bfit_cad.adapters.step.pmi.earlier_runs.owned_entities import OwnedEntities
from bfit_cad.adapters.step.pmi.lookup.face_owners import FaceOwner
from bfit_cad.adapters.step.pmi.lookup.navigation import members
from bfit_cad.adapters.step.pmi.tolerances.plan import PartAnnotations, SeatAnnotations
from bfit_cad.adapters.step.pmi.tolerances.semantic import SemanticPmi
from bfit_cad.fits.callouts.callout import Notation
from bfit_cad.geometry.vectors import Floats

COLOUR = (0.0, 0.35, 0.85)
"""Red, green and blue: a blue that shows on light and on dark backgrounds."""
_PEN_MM = 0.25


class GraphicsWriter:
    """Writes the callouts and the saved views of one file, part by part."""

    def __init__(self, step: StepFile, notation: Notation, font: CalloutFont) -> None:
        self._notation = notation
        self._font = font
        self._edges = EdgeReader(step)
        self._model_names = ModelNames(step)

    def add(
        self, owned: OwnedEntities, part: PartAnnotations, semantic_pmi: Sequence[Mapping[str, SemanticPmi]]
    ) -> None:
        """Write the callouts of a part's seats, and draughting models for each context that its seats are in."""
        callouts = {owner.context: _kept_callouts(owned, part, owner.context) for owner in part.owners}
        outlines = {owner: self._outline(owned.step, owner) for owner in part.owners}
        graphics = self._lay_out(part, outlines, callouts)

        by_seat = []
        styles = {plan.owner: _add_styles(owned, plan.owner.unit_mm) for plan in part.seats}
        for plan, seat_graphics, seat_pmi in zip(part.seats, graphics, semantic_pmi, strict=True):
            by_role = {}
            for role, graphic in seat_graphics.items():
                name = stored.entity_name(role, plan.label)
                kind = seat_pmi[role].presentation_name
                written = _add_callout(owned, name, kind, graphic, plan.owner.unit_mm, styles[plan.owner])
                by_role[role] = written.callout
                callouts[plan.owner.context].append(written)
            by_seat.append(by_role)

        models = {}
        for context, shown in callouts.items():
            owners = [owner for owner in part.owners if owner.context == context]
            part_points = np.concatenate([outlines[owner] for owner in owners])
            title = self._font.words["view"]
            models[context] = add_draughting_models(owned, owners, shown, part_points, self._model_names, title)
        for plan, by_role, seat_pmi in zip(part.seats, by_seat, semantic_pmi, strict=True):
            _link_callouts(owned, plan, models[plan.owner.context], by_role, seat_pmi)

    def _outline(self, step: StepFile, owner: FaceOwner) -> Floats:
        """Return points on the edges of the owner's solids, in the file's unit."""
        return self._edges.segments(step.references(owner.representation)).reshape(-1, 3)

    def _lay_out(
        self, part: PartAnnotations, outlines: Mapping[FaceOwner, Floats], kept: Mapping[Ref, Sequence[WrittenCallout]]
    ) -> list[dict[str, CalloutGraphic]]:
        """Return each seat's graphics by role, placed clear of the part and of the callouts that are kept."""
        if not part.seats:
            return []
        unit_mm_by_face: dict[int, float] = {}
        for plan in part.seats:
            unit_mm_by_face |= dict.fromkeys(plan.marking.seat.faces, plan.owner.unit_mm)
            for shoulder in plan.shoulders:
                unit_mm_by_face |= dict.fromkeys(shoulder.faces, plan.owner.unit_mm)

        def face_edges_mm(face: int) -> Floats:
            return self._edges.segments([face]) * unit_mm_by_face[face]

        # The seats' centres give the part a place even if none of its edges can be read.
        part_points_mm = [np.array([plan.marking.seat.local_centre_mm for plan in part.seats])]
        kept_callouts_mm = []
        for owner, outline in outlines.items():
            part_points_mm.append(outline * owner.unit_mm)
            kept_callouts_mm += [callout.points * owner.unit_mm for callout in kept[owner.context]]
        labels = [label_of(plan, self._notation, self._font) for plan in part.seats]
        return lay_out(labels, face_edges_mm, np.concatenate(part_points_mm), kept_callouts_mm)


def _kept_callouts(owned: OwnedEntities, part: PartAnnotations, context: Ref) -> list[WrittenCallout]:
    """Return our earlier callouts in that context whose seats this run leaves as they are."""
    step = owned.step
    links = [link for link in owned.anchors if link.type == "DRAUGHTING_MODEL_ITEM_ASSOCIATION"]
    kept = []
    for model in dict.fromkeys(link.arg(3) for link in links):
        if step[model].arg(2) != context:
            continue
        for plane in members(step, step[model].arg(1)):
            is_kept = plane.type == "ANNOTATION_PLANE" and stored.seat_label(plane.parts) in part.kept_labels
            if is_kept and polylines(step, plane):
                kept.append(_read_callout(step, plane))
    return kept


def _read_callout(step: StepFile, plane: StepEntity) -> WrittenCallout:
    placement = step[step[plane.arg(2)].arg(1)]
    return WrittenCallout(
        name=plane.arg(0),
        callout=plane.arg(3)[0],
        plane=Ref(plane.number),
        right=tuple(step[placement.arg(3)].arg(1)),
        normal=tuple(step[placement.arg(2)].arg(1)),
        points=np.concatenate(polylines(step, plane)),
    )


def polylines(step: StepFile, plane: StepEntity) -> list[Floats]:
    """Return the curves on one of our annotation planes, in the file's unit."""
    lines = []
    for callout in members(step, plane.arg(3)):
        for occurrence in members(step, callout.arg(1)):
            lines += [np.array(stroke, float) for stroke in strokes_of(step, step[occurrence.arg(2)])]
    return lines


def _add_callout(
    owned: OwnedEntities,
    name: str,
    presentation_name: str,
    graphic: CalloutGraphic,
    unit_mm: float,
    styles: tuple[Ref, Ref],
) -> WrittenCallout:
    """Write one callout on an annotation plane of its own."""
    places = length_places(unit_mm)
    lines = [(line / unit_mm).round(places) for line in graphic.polylines]
    curve_set = owned.add_curve_set(presentation_name, as_strokes([line.tolist() for line in lines]))
    pen_style, fill_style = styles
    occurrence = owned.add("ANNOTATION_CURVE_OCCURRENCE", name, [pen_style], curve_set)
    callout = owned.add("DRAUGHTING_CALLOUT", name, [occurrence])
    right, normal = graphic.view.right.round(DIRECTION_PLACES), graphic.view.normal.round(DIRECTION_PLACES)
    surface = owned.add("PLANE", "", add_placement(owned, lines[0][0], normal, right))
    plane = owned.add("ANNOTATION_PLANE", name, [fill_style], surface, [callout])
    return WrittenCallout(name, callout, plane, tuple(right.tolist()), tuple(normal.tolist()), np.concatenate(lines))


def _add_styles(owned: OwnedEntities, unit_mm: float) -> tuple[Ref, Ref]:
    """Write the style of the strokes and that of an annotation plane. All callouts share them."""
    colour = owned.add("COLOUR_RGB", "", *COLOUR)
    font = owned.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT", "continuous")
    width = Typed("POSITIVE_LENGTH_MEASURE", [round(_PEN_MM / unit_mm, 9)])
    pen = owned.add("CURVE_STYLE", "", font, width, colour)
    fill = owned.add("FILL_AREA_STYLE", "", [owned.add("FILL_AREA_STYLE_COLOUR", "", colour)])
    return owned.add("PRESENTATION_STYLE_ASSIGNMENT", [pen]), owned.add("PRESENTATION_STYLE_ASSIGNMENT", [fill])


def _link_callouts(
    owned: OwnedEntities,
    plan: SeatAnnotations,
    model: Ref,
    callouts: Mapping[str, Ref],
    semantic_pmi: Mapping[str, SemanticPmi],
) -> None:
    """Tie each callout to what it shows, and then to its feature."""
    # Readers take the first callout that is linked to a datum feature for its flag.
    datum_first = sorted(callouts, key=lambda role: role != stored.DATUM)
    for role in datum_first:
        shown = semantic_pmi[role]
        description = f"{stored.MARK}: {stored.entity_name(role, plan.label)}"
        name = "PMI representation to presentation link"
        owned.add("DRAUGHTING_MODEL_ITEM_ASSOCIATION", name, description, shown.definition, model, callouts[role])
        if shown.feature != shown.definition:
            owned.add("DRAUGHTING_MODEL_ITEM_ASSOCIATION", "", description, shown.feature, model, callouts[role])
