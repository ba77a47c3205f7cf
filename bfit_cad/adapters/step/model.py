"""A CAD model, opened: its STEP text and its geometry as plain records."""

import ctypes
import importlib
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from bfit_cad.adapters.step.deferred import DeferredSolids
from bfit_cad.adapters.step.kernel_libraries import link
from bfit_cad.adapters.step.part21.file import StepFile
from bfit_cad.adapters.step.source import ModelFile, read_source, source_of
from bfit_cad.adapters.step.unreadable import geometry_findings, lost_face_findings, text_findings
from bfit_cad.errors import BfitError
from bfit_cad.findings.finding import Finding
from bfit_cad.seats.model.geometry import Geometry

Progress = Callable[[str], None]

LARGE_MODEL_MB = 8.0
"""From this size of STEP text, solids are built only as needed. Our own figure: all of a smaller one takes seconds."""

_DEBIAN_PACKAGES = {"libGL": "libgl1", "libX11": "libx11-6", "libXrender": "libxrender1", "libXext": "libxext6"}
"""The system libraries that the kernel links and a bare Linux lacks, with the package of each."""


@dataclass(frozen=True, eq=False)
class Model:
    """An opened model."""

    name: str
    """The file's name, without its folder."""
    step: StepFile
    geometry: Geometry
    _findings: tuple[Finding, ...]
    _shapes: Sequence[Callable[[], Any]]
    _lost_faces: Sequence[int]
    _healed: dict[int, Any] = field(default_factory=dict)

    @property
    def data(self) -> bytes:
        """The STEP text: unpacked, or converted from IGES or BREP."""
        return self.step.data

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What in its file could not be read. A solid can lose faces only when it is built, so ask last."""
        findings = (*self._findings, *lost_face_findings(self._lost_faces))
        return tuple(finding.model_copy(update={"file": self.name}) for finding in findings)

    def shape(self, solid: int) -> Any:
        """Return the kernel's shape of a solid, healed, in its own coordinates and in millimetres."""
        from bfit_cad.adapters.step.probe import healed

        if solid not in self._healed:
            self._healed[solid] = healed(self.unhealed_shape(solid))
        return self._healed[solid]

    def unhealed_shape(self, solid: int) -> Any:
        """Return that shape as it was read."""
        return self._shapes[solid]()

    def kernel_faces(self, solid: int) -> list[Any]:
        """Return the kernel's faces of a solid, unhealed, in the order of `Solid.faces`."""
        from bfit_cad.adapters.step.probe import faces_of

        return faces_of(self.unhealed_shape(solid))


def open_model(path: Path | str, progress: Progress | None = None) -> Model:
    """Read a STEP, IGES or BREP file, packed or not. `progress` is told each stage as it starts."""
    return _read_model(read_source(Path(path)), progress or _ignore_progress)


def model_from_bytes(data: bytes, name: str) -> Model:
    """Read a model that is already in memory."""
    return _read_model(source_of(data, name), _ignore_progress)


def load_kernel() -> None:
    """Import Open CASCADE, or say which system package it lacks."""
    if "OCP" not in sys.modules:
        link()
    try:
        importlib.import_module("OCP")
    except ImportError as error:
        for library, package in _DEBIAN_PACKAGES.items():
            if f"{library}.so" in str(error):
                raise BfitError(
                    f"The CAD kernel needs the system library {library}. Install it: on Debian or Ubuntu with"
                    f" 'sudo apt-get install {package}', elsewhere the package that provides {library}.so."
                ) from None
        raise BfitError(f"The CAD kernel cannot be loaded ({error}). Reinstall it: pip install cadquery") from None


def _ignore_progress(_: str) -> None:
    """Take a progress message that nobody listens to."""


def _read_model(source: ModelFile, progress: Progress) -> Model:
    name = PurePath(source.name).name
    progress(f"Reading {name} ({len(source.data) / 2**20:.1f} MB)")
    step = StepFile(_step_text(source), source.name)
    # The text is checked first, because the kernel can crash on a damaged file.
    findings = text_findings(source, step)
    del source  # it would keep the bytes of a large file in memory
    deferred = _deferred_solids(step)
    assembly = None
    if deferred:
        assembly = deferred.assembly()
        step.park_flat()
        _release_free_memory()

    progress("Building its shapes")
    load_kernel()
    from bfit_cad.adapters.step.kernel import guarded, read_step
    from bfit_cad.adapters.step.structure import structure_of

    with guarded(step.name):
        transfer = read_step(step, assembly)
        progress("Reading its faces")
        geometry, shapes = structure_of(transfer, deferred, name, progress)
    findings += geometry_findings(step, geometry)
    return Model(name, step, geometry, tuple(findings), shapes, transfer.lost_faces)


def _deferred_solids(step: StepFile) -> DeferredSolids | None:
    """Return the solids that can wait, if the model is large enough for that to pay."""
    if len(step.data) < LARGE_MODEL_MB * 2**20:
        return None
    step.park_data()
    deferred = DeferredSolids(step)
    return deferred if deferred.previews else None


def _release_free_memory() -> None:
    """Hand back the memory that reading the text used for a while. The C library of Linux tends to keep it."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # other C libraries lack the function
            ctypes.CDLL(None).malloc_trim(0)


def _step_text(source: ModelFile) -> bytes:
    """Return the model as STEP text. IGES and BREP are converted, so that all later stages know one format."""
    if source.format == "step":
        return source.data
    load_kernel()
    from bfit_cad.adapters.step.conversion import as_step
    from bfit_cad.adapters.step.kernel import guarded

    with guarded(source.name):
        return as_step(source)
