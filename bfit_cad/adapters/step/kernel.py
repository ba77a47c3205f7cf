"""Open CASCADE's STEP reader, run quietly and without healing, which would take nine tenths of its time."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_SequenceOfPrinters
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.StepBasic import StepBasic_ProductDefinition
from OCP.STEPConstruct import STEPConstruct
from OCP.STEPControl import STEPControl_Reader
from OCP.StepData import StepData_StepModel
from OCP.StepGeom import (
    StepGeom_CompositeCurve,
    StepGeom_Curve,
    StepGeom_Pcurve,
    StepGeom_Placement,
    StepGeom_Polyline,
    StepGeom_Surface,
    StepGeom_TrimmedCurve,
    StepGeom_Vector,
)
from OCP.StepRepr import (
    StepRepr_DefinitionalRepresentation,
    StepRepr_NextAssemblyUsageOccurrence,
    StepRepr_ShapeRepresentationRelationship,
)
from OCP.StepShape import (
    StepShape_ContextDependentShapeRepresentation,
    StepShape_FaceSurface,
    StepShape_ManifoldSolidBrep,
    StepShape_ShapeDefinitionRepresentation,
    StepShape_TopologicalRepresentationItem,
)
from OCP.TCollection import TCollection_AsciiString
from OCP.TopoDS import TopoDS_Shape, TopoDS_TShape

from bfit_cad.adapters.step.deferred import Extract
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.part21.index import Integers
from bfit_cad.adapters.step.source import for_kernel
from bfit_cad.errors import InputError

_HEALING_STEPS = ("Solid", "FreeShell", "FreeFace", "FreeWire", "SameParameter", "VertexPosition", "VertexTolerance")
_TANGENT_ANGLE_SETTING = "read.encoderegularity.angle"
_PRODUCT_DEFINITION = re.compile("PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?")
# A wrong attribute in one of these loses a shape or crashes the kernel.
_VITAL = (
    *(StepGeom_Curve, StepGeom_Surface, StepGeom_Vector, StepShape_TopologicalRepresentationItem),
    *(StepShape_ManifoldSolidBrep, StepShape_ContextDependentShapeRepresentation),
    *(StepRepr_ShapeRepresentationRelationship, StepRepr_NextAssemblyUsageOccurrence),
)
# The exceptions among the curves: the kernel builds the solids without these.
_DISPENSABLE = (StepGeom_Pcurve, StepGeom_TrimmedCurve, StepGeom_CompositeCurve, StepGeom_Polyline)
# The kernel reports faults only as English text.
_WRONG_ATTRIBUTE = re.compile("illegal type|not an Entity|not a LIST|not a Real|Count of Parameters")
_FATAL_ATTRIBUTES = (
    (StepShape_ShapeDefinitionRepresentation, "Parameter n0.1 "),
    (StepGeom_Placement, "(location)"),
    (StepRepr_DefinitionalRepresentation, "(representation_item)"),
)
"""The one attribute on which each of these crashes the kernel. It reads past faults in their others."""


class KernelShapes(NamedTuple):
    """The shapes of a STEP file in millimetres, and what the file calls them."""

    roots: list[TopoDS_Shape]
    products: dict[TopoDS_TShape, list[str]]
    """The names of the products that have this shape, outermost first."""
    names: dict[TopoDS_TShape, str]
    """The solids' own names."""
    faces: dict[TopoDS_TShape, int]
    """The entity number of each face."""
    lost_faces: list[int]
    """The entity numbers of the faces that could not be built."""
    reader: STEPControl_Reader | None = None
    """Only held, so that it is not freed yet."""


def is_kernel_error(error: Exception) -> bool:
    """Whether Open CASCADE raised the error. Its exceptions share no base class."""
    return type(error).__module__.startswith("OCP")


@contextmanager
def guarded(name: str) -> Iterator[None]:
    """Keep the kernel from printing, and turn its exceptions into an InputError about the file."""
    printers = Message.DefaultMessenger_s().ChangePrinters()
    kept = Message_SequenceOfPrinters(printers)
    printers.Clear()
    try:
        yield
    except Exception as error:
        if not is_kernel_error(error):
            raise
        cause = f"{type(error).__name__}: {error}".strip(": ")
        raise InputError(f"{name}: its geometry is damaged ({cause}). Export it again.") from None
    finally:
        printers.Assign(kept)


def read_step(step: StepFile, extract: Extract | None = None) -> KernelShapes:
    """Build the shapes of a file whose structure has been checked, or those of an extract from it."""
    reader = _reader_of(step, extract)
    product_rows = step.rows_of(step.keywords_matching(_PRODUCT_DEFINITION))
    if extract:
        product_rows = np.flatnonzero(np.isin(extract.rows, product_rows))
    with _tangent_edges_unmarked():
        reader.TransferRoots()
        shapes = _collect_shapes(reader, [row + 1 for row in product_rows.tolist()])
    # A large model needs the memory back. For a small one, freeing it entity by entity would only cost time.
    return shapes if extract else shapes._replace(reader=reader)


def read_solid(step: StepFile, extract: Extract) -> KernelShapes:
    """Build the representation that is the last entity of the extract."""
    reader = _reader_of(step, extract)
    with _tangent_edges_unmarked():
        reader.TransferOne(reader.StepModel().NbEntities())
    return _collect_shapes(reader)


@contextmanager
def _tangent_edges_unmarked() -> Iterator[None]:
    """Keep the kernel from testing every edge for tangency, each time that it hands over a shape that holds the edge.

    Only views need that, and they do it for their own part. The setting is the whole process's, so it is put back.
    """
    angle_rad = Interface_Static.RVal_s(_TANGENT_ANGLE_SETTING)
    Interface_Static.SetRVal_s(_TANGENT_ANGLE_SETTING, 0.0)
    try:
        yield
    finally:
        Interface_Static.SetRVal_s(_TANGENT_ANGLE_SETTING, angle_rad)


def _reader_of(step: StepFile, extract: Extract | None) -> STEPControl_Reader:
    """Return a reader that has read the entities, and is ready to build shapes."""
    reader = STEPControl_Reader()
    stream = io.BytesIO(for_kernel(extract.text if extract else step.with_faces_named()))
    if reader.ReadStream("model", stream) != IFSelect_RetDone:
        raise InputError(f"{step.name}: the STEP text is damaged and cannot be read. Export it again.")
    _refuse_wrong_attributes(reader.StepModel(), step, extract.rows if extract else range(len(step.index.numbers)))
    settings = Resource_DataMapOfAsciiStringAsciiString()
    for stage in _HEALING_STEPS:
        settings.Bind(TCollection_AsciiString(f"FixShape.Fix{stage}Mode"), TCollection_AsciiString("0"))
    reader.SetShapeFixParameters(settings)
    reader.SetSystemLengthUnit(1.0)  # millimetres, whatever the file uses
    return reader


def _refuse_wrong_attributes(model: StepData_StepModel, step: StepFile, rows: Integers | range) -> None:
    """Refuse geometry with a wrong attribute, on which the kernel would crash or drop a shape without a word."""
    # The kernel counts entities in file order, as the index does, but from 1.
    count = min(model.NbEntities(), len(rows))
    for place in filter(model.IsErrorEntity, range(1, count + 1)):
        check = model.Check(place, True)
        for failure in map(check.CFail, range(1, check.NbFails() + 1)):
            if _is_fatal(model.Value(place), failure):
                row = rows[place - 1]
                cause = f"#{step.index.numbers[row]} has a wrong or missing attribute ({failure})"
                raise step.damage(int(step.index.starts[row]), cause)


def _is_fatal(entity: object, failure: str) -> bool:
    """Whether the shapes cannot be trusted after the kernel has reported this failure to read an entity."""
    if not _WRONG_ATTRIBUTE.search(failure):
        return False
    if isinstance(entity, _VITAL) and not isinstance(entity, _DISPENSABLE):
        return True
    return any(isinstance(entity, kind) and attribute in failure for kind, attribute in _FATAL_ATTRIBUTES)


def _collect_shapes(reader: STEPControl_Reader, product_places: Sequence[int] = ()) -> KernelShapes:
    """Return the shapes that a reader has built, with the entities that they came from.

    `product_places` tell where the product definitions stand among the reader's entities.
    """
    roots = [reader.Shape(root) for root in range(1, reader.NbShapes() + 1)]
    transfer = KernelShapes(roots, products={}, names={}, faces={}, lost_faces=[])
    process = reader.WS().TransferReader().TransientProcess()
    products = []
    for place in range(1, process.NbMapped() + 1):
        entity = process.Mapped(place)
        if isinstance(entity, StepShape_FaceSurface):
            name = _text(entity.Name())  # in the kernel's copy, a face is named by its number
            number = int(name) if name.isdecimal() else 0
            face = STEPConstruct.FindShape_s(process, entity)
            if face.IsNull():
                transfer.lost_faces.append(number)
            else:
                transfer.faces[face.TShape()] = number
        elif isinstance(entity, StepShape_ManifoldSolidBrep):
            solid = STEPConstruct.FindShape_s(process, entity)
            transfer.names[solid.TShape()] = _text(entity.Name())
        elif isinstance(entity, StepBasic_ProductDefinition):
            products.append(entity)

    # The bindings take milliseconds to hand an entity back to the kernel, and no time to hand it the entity's place.
    places = {reader.StepModel().Value(place): place for place in product_places}
    for product in products:
        if product in places and reader.TransferOne(places[product]):
            shape = reader.Shape(reader.NbShapes())  # the one that was built before
            transfer.products.setdefault(shape.TShape(), []).append(_product_name(product))
    return transfer


def _product_name(definition: StepBasic_ProductDefinition) -> str:
    """Return the name of a product, or else its part number."""
    formation = definition.Formation()
    if not formation or not formation.OfProduct():
        return ""
    product = formation.OfProduct()
    return _text(product.Name()) or _text(product.Id())


def _text(string: Any) -> str:
    """Return a name, mending UTF-8 that its writer took for Latin-1 and encoded again, as CadQuery does."""
    if string is None:
        return ""
    try:
        text = str(string.ToCString())
    except UnicodeDecodeError as error:
        text = bytes(error.object).decode(errors="replace")
    with suppress(UnicodeError):  # a name that was written rightly fails one of these steps, and stays
        text = text.encode("latin-1").decode()
    return text.strip()
