"""One run of the macro on one document. No method waits for bfit: each returns None until the answer is in."""

from __future__ import annotations

import shutil
import time
import uuid
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .calculation.client import BfitClient, Request
from .calculation.found_positions import modelled_position
from .calculation.position_matching import all_positions
from .calculation.positions import RING_SIZE_KEYS, DocumentPosition, size_text
from .calculation.results import PositionResult, listed_result, warning_lines
from .errors import MacroError
from .marking import changes
from .marking.callouts import shows_inches
from .marking.label_placement import ModelScreen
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
_SEATS_GONE = "Its seats have gone. Delete its labels in the tree, or bring the faces back."
_NONE_CHOSEN = "No bearing is chosen. Tick one in the list or, in a script, annotate one first."
_NO_BEARING = "Name the bearing, or type its size as bore x outside x width, such as 25x52x15."
_FEWEST_MERGED_SOLIDS = 2  # a seat's part and its bearing
_SCRIPT_POLL_S = 0.02  # about the time that a fit takes


class ExportedFiles(NamedTuple):
    """The folder with the outputs, and a line on each failure or warning that only showed while they were made."""

    folder: Path
    warnings: list[str]

    def copy(self, name: str, target: Path) -> None:
        """Copy one of the files to where the designer wants it, whole or not at all."""
        unfinished = target.with_name(f".bfit-{uuid.uuid4().hex}.tmp")
        try:
            shutil.copyfile(self.folder / name, unfinished)
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)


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
        """Holds the exported model."""

    @property
    def notes(self) -> list[str]:
        """What the designer should know."""
        return self._document_notes + self._model_notes

    @property
    def known_positions(self) -> list[DocumentPosition]:
        """The positions with their inputs, also while the model is being read again."""
        return self._positions or self._known

    @property
    def flagged(self) -> list[DocumentPosition]:
        """The stored positions whose seats have changed, and that are not chosen anew."""
        return [position for position in self.known_positions if position.has_changed and not position.chosen]

    def positions(self) -> list[DocumentPosition] | None:
        """Return the bearing positions, once bfit has read the model."""
        if self._positions is not None:
            return self._positions
        model = self._folder / MODEL
        if not model.exists():
            write_step(self.parts, self.document.Label, model)
            settings = {"title": self.document.Label, "units": "inch" if self.inch else "metric"}
            self.bfit.opening = [
                {"command": "open", "file": str(model)},
                {"command": "settings", "values": settings},
            ]
        reply = self.bfit.ask({"command": "seats"})
        if reply is None:
            return None
        found = reply["seats"]
        self._positions = all_positions(self._known, self._selected, found, self.parts)
        self._model_notes = _reading_notes(self.document, self.parts, found)
        if not self._selected:  # with a selection, the rest of the model is not the designer's concern
            self._model_notes += warning_lines(found["findings"])
        return self._positions

    def offers(self, position: DocumentPosition) -> dict[str, str] | None:
        """Return the bearings that suit, likeliest first, each with its size and type. If none is named, take one."""
        sizes_mm = _ring_sizes_mm(position)
        if not sizes_mm:
            return {}
        options = [f"{_SIZE_FLAGS[key]}={size_mm}" for key, size_mm in sizes_mm.items()]
        answer = self.bfit.look_up("bearings", *options, f"--tolerance={OFF_NOMINAL_MM}")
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

    def results(self, positions: Sequence[DocumentPosition]) -> dict[DocumentPosition, PositionResult]:
        """Make these the bearings of the open design, with their inputs of this moment, and return their results."""
        results = dict.fromkeys(positions, PositionResult())
        listed = []
        for position in positions:
            if not position.seats:
                results[position] = PositionResult(error=_SEATS_GONE)
            elif not position.bearing and self.offers(position) is None:
                return results
            elif not position.bearing:  # nor did the offers have one to take
                results[position] = PositionResult(error=_NO_BEARING)
            else:
                listed.append(position)
        reply = listed and self.bfit.ask(_list_request(listed))
        if reply:
            for index, position in enumerate(listed):
                results[position] = listed_result(position, reply["listed"][index], reply["state"])
        return results

    def fits(self) -> dict[DocumentPosition, Any] | None:
        """Return the fits of all chosen positions."""
        positions = self.positions()
        if positions is None:
            return None
        results = self.results([position for position in positions if position.chosen])
        for position, result in results.items():
            if result.error:
                raise MacroError(f"{position.label}: {result.error}")
        if any(result.is_pending for result in results.values()):
            return None
        return {position: result.fit for position, result in results.items()}

    def apply(self, screen: ModelScreen | None = None) -> changes.AppliedFits | None:
        """Write the chosen fits into the document. Return None, having written nothing, if one is not in yet."""
        fits = self._current_fits()
        if fits is None:
            return None
        if not fits:
            raise MacroError(_NONE_CHOSEN)
        applied = changes.apply(self.document, self.parts, fits, inch=self.inch, screen=screen)
        self._document_notes = applied.notes
        for position, key in applied.keys.items():
            position.key = key
            position.doubt = ""  # applying it confirms it
            position.edited = False
        return applied

    def start_export(self) -> Callable[[], ExportedFiles | None] | None:
        """Fix the inputs of the exports. Return a function that gives the files, once they exist.

        If all bearings are flagged there is only the check sheet, which names them.
        """
        fits = self._current_fits()
        if fits is None:
            return None
        if not (fits or self.flagged):
            raise MacroError(_NONE_CHOSEN)
        model_folder = self._folder
        # The id makes bfit write again what it wrote before, since another export may have replaced those files.
        requests = [_list_request(list(fits), self.flagged), {"command": "write", "id": uuid.uuid4().hex}]

        def exported_files() -> ExportedFiles | None:
            if model_folder != self._folder:
                raise MacroError("The model has changed meanwhile. Check the result, then export again.")
            reply = self.bfit.ask(*requests)
            if reply is None:
                return None
            return ExportedFiles(Path(reply["state"]["out"]), warning_lines(reply["state"]["written"]["findings"]))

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
        self._folder = self.bfit.new_folder()  # under a new path, no reply about the old model is found
        self._model_notes = []
        self._document_notes = changes.refresh(self.document, parts)
        return True

    def _current_fits(self) -> dict[DocumentPosition, Any] | None:
        """Return the chosen fits, provided that they are all in and the model has not changed under them."""
        if self.catch_up():
            return None
        return self.fits()


def wait(ask: Callable[[], Answer | None]) -> Answer:
    """Return an answer once it is in. For scripts; the dialog never waits."""
    while True:
        answer = ask()
        if answer is not None:
            return answer
        time.sleep(_SCRIPT_POLL_S)


def _list_request(positions: Sequence[DocumentPosition], flagged: Sequence[DocumentPosition] = ()) -> Request:
    """The `flagged` positions are only named, so that the check sheet does not pass them over in silence."""
    return {
        "command": "list",
        "bearings": [position.job_table() for position in positions],
        "flagged": [f"{position.label}: {position.doubt}" for position in flagged],
    }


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
