"""One run of the macro on one document. No method waits for bfit: each returns None until the answer is in."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .calculation.client import BfitClient
from .calculation.found_positions import modelled_position
from .calculation.job_file import job_text
from .calculation.measured_inputs import MEASURED_KEYS, inputs_of_fit
from .calculation.position_matching import all_positions
from .calculation.positions import RING_SIZE_KEYS, DocumentPosition, size_text
from .errors import MacroError
from .gui.result_pane import model_findings
from .marking import changes
from .marking.callouts import shows_inches
from .marking.label_placement import ViewAxes
from .model.parts import PlacedPart, originals_left_out, parts_of, same_parts
from .model.seats import DocumentSeat, StoredSeat
from .model.selection import selected_seats
from .model.step_export import write_step
from .model.tolerances import DIAMETER_MM, OFF_NOMINAL_MM
from .techdraw.drawing_threads import recompute

Answer = TypeVar("Answer")

MODEL = "model.step"
"""The name of the STEP copy that bfit reads, and so of the annotated one that it writes."""

_SIZE_FLAGS = {"d_mm": "--bore", "D_mm": "--outside"}
_FEWEST_MERGED_SOLIDS = 2  # a seat's part and its bearing
_SCRIPT_POLL_S = 0.02  # about the time that a fit takes


class ExportedFiles(NamedTuple):
    """The folder with the files of `bfit annotate`, and its JSON."""

    folder: Path
    report: Any


class MacroSession:
    """The document, its bearing positions and their fits, for the dialog and for scripts.

    Starting a session brings the document's annotations up to date, which needs no bfit.
    """

    def __init__(self, document: Any, selection: Sequence[tuple[Any, str]] = ()) -> None:
        if document is None:
            raise MacroError("No document is open. Open the model, then run the macro again.")
        recompute(document)
        self.document = document
        self.parts = parts_of(document)
        self._selected = selected_seats(selection, self.parts)
        self._document_notes = changes.refresh(document, self.parts)
        """On the last change of labels and dimensions."""
        self._model_notes: list[str] = []
        """On the model itself. They hold until it is read again."""
        if not self.parts:
            raise MacroError(f"'{document.Label}' has no solid part to put a bearing on.")
        self.inch = shows_inches()
        self._known = changes.stored_positions(document, self.parts)
        self._positions: list[DocumentPosition] | None = None
        self.bfit = BfitClient()
        self._folder = self.bfit.new_folder()
        """Holds the exported model, and the jobs on it."""

    @property
    def notes(self) -> list[str]:
        """What the designer should know."""
        return self._document_notes + self._model_notes

    @property
    def known_positions(self) -> list[DocumentPosition]:
        """The positions with their inputs, also while the model is being read again."""
        return self._positions or self._known

    def positions(self) -> list[DocumentPosition] | None:
        """Return the bearing positions, once bfit has read the model."""
        if self._positions is not None:
            return self._positions
        model = self._folder / MODEL
        if not model.exists():
            write_step(self.parts, self.document.Label, model)
        found = self.bfit.ask("seats", str(model))
        if found is None:
            return None
        self._positions = all_positions(self._known, self._selected, found, self.parts)
        self._model_notes = _reading_notes(self.document, self.parts, found)
        if not self._selected:  # with a selection, the rest of the model is not the designer's concern
            self._model_notes += model_findings(found)
        return self._positions

    def offers(self, position: DocumentPosition) -> dict[str, str] | None:
        """Return the bearings that suit, likeliest first, each with its size and type. If none is named, take one."""
        sizes_mm = _ring_sizes_mm(position)
        if not sizes_mm:
            return {}
        options = [f"{_SIZE_FLAGS[key]}={size_mm}" for key, size_mm in sizes_mm.items()]
        answer = self.bfit.ask("bearings", *options, f"--tolerance={OFF_NOMINAL_MM}")
        if answer is None:
            return None
        near = answer["bearings"]
        exact = [bearing for bearing in near if _has_sizes(bearing, sizes_mm)]
        offers = dict.fromkeys(position.suggestions, "")
        for bearing in exact or near:  # a Ø25 face is not a Ø25.4 seat modelled off size
            offers[bearing["designation"]] = f"{size_text(bearing)}, {bearing['type'].replace('_', ' ')}"
        if position.guessed and not position.bearing:
            position.bearing = next(iter(offers), "")
        return offers

    def fit(self, position: DocumentPosition) -> Any:
        """Return the result of `bfit fit` for the position's inputs as they are at this moment."""
        if not position.seats:
            raise MacroError("Its seats have gone. Delete its labels in the tree, or bring the faces back.")
        if not position.bearing and self.offers(position) is None:
            return None
        if not position.bearing:  # nor did the offers have one to take
            raise MacroError("Name the bearing, or type its size as bore x outside x width, such as 25x52x15.")
        options = ["--units=inch"] if self.inch else []
        for key, value in sorted(position.inputs().items()):
            options.append(f"--set={key}={value}")
        fit = self.bfit.ask("fit", *options, "--", position.bearing)
        if fit is None:
            return None
        position.check_size(fit)
        if all(seat.side in position.measured for seat in position.seats):
            return fit
        # The bearing goes on the seats, but they are not measured yet. Once they are, calculate again.
        if self._measure(position):
            return self.fit(position)
        return None

    def fits(self) -> dict[DocumentPosition, Any] | None:
        """Return the fits of all chosen positions."""
        positions = self.positions()
        if positions is None:
            return None
        fits = {}
        for position in positions:  # all are asked for before any is awaited, so that bfit is not left idle
            try:
                if position.chosen:
                    fits[position] = self.fit(position)
            except MacroError as error:
                raise MacroError(f"{position.label}: {error}") from None
        if None in fits.values():
            return None
        return fits

    def apply(self, axes: ViewAxes | None = None) -> bool:
        """Write the chosen fits into the document. Return False, having written nothing, if one is not in yet."""
        fits = self._current_fits()
        if fits is None:
            return False
        applied = changes.apply(self.document, self.parts, fits, inch=self.inch, axes=axes)
        self._document_notes = applied.notes
        for position, key in applied.keys.items():
            position.key = key
            position.doubt = ""  # applying it confirms it
            position.edited = False
        return True

    def start_export(self) -> Callable[[], ExportedFiles | None] | None:
        """Fix the inputs of the exports. Return a function that gives the files, once they exist."""
        fits = self._current_fits()
        if fits is None:
            return None
        flagged = [position for position in self._positions or () if position.has_changed and not position.chosen]
        with_callouts = [replace(position, seats=position.seats_with_callout(fit)) for position, fit in fits.items()]
        job = self._job_file(with_callouts, flagged)
        folder = job.with_suffix("")

        def exported_files() -> ExportedFiles | None:
            report = self.bfit.ask("annotate", str(job), "-o", str(folder))
            if report is None:
                return None
            return ExportedFiles(folder, report)

        return exported_files

    def catch_up(self) -> bool:
        """If the model or the units have changed, start reading again and keep the inputs. Return whether they had."""
        recompute(self.document)
        parts = parts_of(self.document)
        if same_parts(self.parts, parts) and self.inch == shows_inches():
            return False
        self._known = [position.carried_to(parts) for position in self.known_positions]
        found_again = [StoredSeat.of(seat).find(parts) for seat in self._selected]
        self._selected = list(filter(None, found_again))
        self.parts = parts
        self.inch = shows_inches()
        self._positions = None
        self._folder = self.bfit.new_folder()  # under a new path, no answer about the old model is found
        self._model_notes = []
        self._document_notes = changes.refresh(self.document, parts)
        return True

    def _measure(self, position: DocumentPosition) -> bool:
        """Have bfit measure seats that `bfit seats` did not list. Return whether the answer is in."""
        # A typed value would stand in for its measurement, and so outlive being cleared in the dialog.
        measurable = MEASURED_KEYS["shaft"] + MEASURED_KEYS["housing"]
        duty = {key: value for key, value in position.duty.items() if key not in measurable}
        job = self._job_file([replace(position, duty=duty, measured={})])
        report = self.bfit.ask("review", str(job))
        if report is None:
            return False
        if not report["fits"]:
            raise MacroError(report["findings"][0]["message"])
        for seat in position.seats:
            measured = inputs_of_fit(report["fits"][0], seat.side, seat.cylinder.length_mm)
            position.measured.setdefault(seat.side, measured)
        return True

    def _job_file(self, positions: Sequence[DocumentPosition], flagged: Sequence[DocumentPosition] = ()) -> Path:
        """Return a job file for the positions. It is named by its content, so that equal jobs share one answer."""
        text = job_text(self.document.Label, MODEL, positions, flagged, inch=self.inch).encode()
        job = self._folder / f"{hashlib.sha256(text).hexdigest()[:12]}.toml"
        if not job.exists():
            job.write_bytes(text)
        return job

    def _current_fits(self) -> dict[DocumentPosition, Any] | None:
        """Return the chosen fits, provided that they are all in and the model has not changed under them."""
        if self.catch_up():
            return None
        fits = self.fits()
        if fits == {}:
            raise MacroError("No bearing is chosen. Tick one in the list or, in a script, annotate one first.")
        return fits


def wait(ask: Callable[[], Answer | None]) -> Answer:
    """Return an answer once it is in. For scripts; the dialog never waits."""
    while True:
        answer = ask()
        if answer is not None:
            return answer
        time.sleep(_SCRIPT_POLL_S)


def _reading_notes(document: Any, parts: Sequence[PlacedPart], found: Any) -> list[str]:
    """Say where the model was not read as its tree suggests. `found` is the JSON of `bfit seats`."""
    notes = []
    originals = originals_left_out(document)
    if originals:
        notes.append(f"Counted only where an assembly links to them: {', '.join(originals)}.")
    # A bearing from a library is several solids too, but carries no seat.
    seats = [seat for bearing in found["bearings"] + found["doubtful"] for seat in _seats_of(bearing, parts)]
    merged = dict.fromkeys(seat.part.name for seat in seats if len(seat.part.shape.Solids) >= _FEWEST_MERGED_SOLIDS)
    for name in merged:
        notes.append(
            f"'{name}' holds several parts without their names, so its bearings are told by size alone. If it was"
            " imported, turn off 'Enable STEP Compound merge' in the import preferences and import it again."
        )
    return notes


def _seats_of(bearing: Any, parts: Sequence[PlacedPart]) -> list[DocumentSeat]:
    """Return the seats of a bearing of `bfit seats` that the model does not name. A named one has lost nothing."""
    if bearing["designation"]:
        return []
    return modelled_position(bearing, parts, sure=False).seats


def _ring_sizes_mm(position: DocumentPosition) -> dict[str, float]:
    """Return the bore and outside that the position's bearing must have, as far as they are known."""
    if position.modelled:
        return {key: position.modelled[key] for key in RING_SIZE_KEYS.values()}
    return {RING_SIZE_KEYS[seat.side]: seat.cylinder.diameter_mm for seat in position.seats}


def _has_sizes(bearing: Any, sizes_mm: Mapping[str, float]) -> bool:
    return all(abs(bearing[key] - size_mm) < DIAMETER_MM for key, size_mm in sizes_mm.items())
