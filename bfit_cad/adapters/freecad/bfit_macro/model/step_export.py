"""Writes the document's parts as a STEP assembly, with their names, nesting and placements."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import Import  # type: ignore[import-not-found, unused-ignore]

from .parts import PlacedPart


def write_step(parts: Sequence[PlacedPart], title: str, path: Path) -> None:
    """Export from a scratch document, so that neither visibility nor the export preferences decide what goes in."""
    active = FreeCAD.ActiveDocument
    scratch = FreeCAD.newDocument("BfitExport", hidden=True, temp=True)
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
    duplicates = preferences.GetBool("DuplicateLabels", False)
    preferences.SetBool("DuplicateLabels", True)  # or a second "6205" would be exported as "6205001"
    try:
        assembly = _assemble(scratch, parts, title)
        Import.export([assembly], str(path), exportHidden=True, legacy=False, keepPlacement=True)
    finally:
        preferences.SetBool("DuplicateLabels", duplicates)
        FreeCAD.closeDocument(scratch.Name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)


def _assemble(scratch: Any, parts: Sequence[PlacedPart], title: str) -> Any:
    """Rebuild the tree of parts in the scratch document, and return its top."""
    top = _add(scratch, "App::Part", title)
    containers: dict[tuple[str, ...], Any] = {(): top}  # by the names on their path
    features: dict[int, Any] = {}  # by the hash of their shape
    for part in parts:
        # Only the links are placed, in the assembly's coordinates. The containers just give the nesting.
        names = tuple(part.path.split("."))
        container = top
        for depth, item in enumerate(part.chain[:-1], 1):
            if names[:depth] not in containers:
                containers[names[:depth]] = _add(scratch, "App::Part", item.getLinkedObject(True).Label, container)
            container = containers[names[:depth]]

        # Placements of one shape share a feature, so that the STEP file has that shape once.
        shape_hash = part.shape.hashCode()
        if shape_hash not in features or not features[shape_hash].Shape.isPartner(part.shape):
            features[shape_hash] = _add(scratch, "Part::Feature", part.name)
            features[shape_hash].Shape = part.shape
        link = _add(scratch, "App::Link", part.name, container)
        link.LinkedObject = features[shape_hash]
        link.Placement = part.placement
    return top


def _add(scratch: Any, kind: str, label: str, container: Any = None) -> Any:
    item = scratch.addObject(kind, "Item")
    item.Label = label
    if container is not None:
        container.addObject(item)
    return item
