"""Puts together a callout that a CAD system wrote as several texts: sign, size, class and each deviation.

Distances are in heights of the text that has the size. The figures are our own.
"""

import re
from itertools import permutations

from bfit_cad.adapters.dxf.picture.placed_text import PlacedText
from bfit_cad.adapters.dxf.picture.scene import DrawingScene
from bfit_cad.fits.callouts.dimension_pairs import RING_CLASS
from bfit_cad.fits.callouts.dimension_symbols import DIAMETER_SIGNS, STACK_CLOSE, STACK_OPEN, STACK_OVER
from bfit_cad.geometry.plane import Box

# What a fragment may consist of.
_DIAMETER_SIGN = re.compile(rf"\s*[{DIAMETER_SIGNS}]\s*")
_USUAL_CLASS = re.compile(r"\s*(?:[e-hjkmnprsE-HJKMNPНКкМ]|js|J[sS])(?:[4-9]|1[01])(?![\d.,x])[^a-zA-Z]*")
_DEVIATIONS = re.compile(
    rf"(?:[\s(){STACK_OPEN}{STACK_OVER}{STACK_CLOSE}/]*(?:[-+±−–] ?0?[.,]\d+|0(?:[.,]0+)?)(?![\d.,]))+"
    rf"[\s){STACK_OVER}{STACK_CLOSE}]*"
    r"|[()]"  # or one of the brackets round them
)
_HALF_OF_A_PAIR = re.compile(rf"\s*(?:[D-HJKMNP]|JS|[c-hjkmnpr-u]|js)(?:[4-9]|1[01])\s*|\s*{RING_CLASS}\s*")
_PLUS_OR_MINUS = re.compile(r"\s*[-+±−–]\s*")
_UNSIGNED_DEVIATION = re.compile(r"\s*0?[.,]\d+\s*")
_FRAGMENT_KINDS = (_DIAMETER_SIGN, _DEVIATIONS, _USUAL_CLASS, _HALF_OF_A_PAIR, _PLUS_OR_MINUS, _UNSIGNED_DEVIATION)
_FRAGMENT = re.compile("|".join(kind.pattern for kind in _FRAGMENT_KINDS))
_ONLY_NUMBERS = re.compile(rf"[{DIAMETER_SIGNS}\d\s.,+±−-]+")
_TELLS_SOMETHING = re.compile(rf"[1-9{DIAMETER_SIGNS}]")  # unlike a lone zero, dash or bracket

_SEARCH_HEIGHTS = 8  # room for a class, brackets and deviations
_WIDEST_GAP_HEIGHTS = 1.5  # between two fragments
_SMALLEST_HEIGHT, _LARGEST_HEIGHT = 0.3, 1.5
_PARALLEL_RAD = 0.05
# How far a fragment's middle may be above or below that of the size.
_SIGN_RISE_HEIGHTS = 0.6
_SAME_LINE_RISE_HEIGHTS = 0.5
_DEVIATION_RISE_HEIGHTS = 1.4
# For reading order: from this rise on, a piece is on another line. Numbers may be stacked, and so get more.
_NEXT_LINE_HEIGHTS, _NEXT_LINE_OF_NUMBERS_HEIGHTS = 1.1, 2
_TO_THE_RIGHT_HEIGHTS = 0.1  # less than this is the same place
_MOST_PIECES = 20  # signs are matched to numbers pair by pair, so only among the first so many


def is_usual_class(words: str) -> bool:
    """Whether it is a class that seats commonly have, unlike the T6 of an alloy or the A4 of a sheet."""
    return bool(_USUAL_CLASS.fullmatch(words))


def is_only_deviations(words: str) -> bool:
    """Whether the text is deviations, or a bracket for them, without a size."""
    return bool(_DEVIATIONS.fullmatch(words))


def fragments_beside(pieces: list[PlacedText], scene: DrawingScene, taken: set[PlacedText]) -> list[PlacedText]:
    """Return the loose sign, class and deviations that are written close to these pieces, and are not `taken`."""
    last = max(pieces, key=lambda piece: (piece.centre / pieces[0].direction).real)
    height, size_box = last.height, last.box_along(last)
    nearby = []
    surroundings = Box.around(last.corners, _SEARCH_HEIGHTS * height)
    for text in scene.texts_near(surroundings):
        is_free = not (text.owner or text in taken or text in pieces)
        if is_free and _FRAGMENT.fullmatch(text.words) and _is_set_like(text, last):
            nearby.append((text.box_along(last), text))

    # From left to right, each fragment must follow closely on the ones found so far.
    found: list[PlacedText] = []
    stacked_pair = _stacked_pair([text for _, text in nearby], last)
    right_end = size_box.right
    for box, text in sorted(nearby, key=lambda pair: pair[0].left):
        rise = abs(box.centre.imag - size_box.centre.imag) / height
        leads = box.left < size_box.left and box.right > size_box.left - _WIDEST_GAP_HEIGHTS * height
        # Widths are overestimated, so what follows the size may seem to start as early as its middle.
        follows = size_box.centre.real - height / 2 < box.left < right_end + _WIDEST_GAP_HEIGHTS * height
        if leads and rise < _SIGN_RISE_HEIGHTS and text.words.strip() in DIAMETER_SIGNS:
            found.append(text)
        elif follows and (text in stacked_pair or _is_part_of_tolerance(text.words, rise, found)):
            found.append(text)
            right_end = max(right_end, box.right)

    if any(_TELLS_SOMETHING.search(text.words) for text in found):
        return found
    return []


def in_reading_order(pieces: list[PlacedText], main: PlacedText) -> list[PlacedText]:
    """Sort pieces by line and then from the left. `main` is the one that has the size.

    Numbers just over or under the main piece are on its line, and a lone + or - goes with the number on its right.
    """
    if len(pieces) == 1:
        return pieces
    by_place = sorted(pieces, key=lambda piece: _line_and_column(piece, main))
    ranks = {piece: rank for rank, piece in enumerate(by_place)}
    other_ranks = {half: ranks[main] + place / 10 for place, half in enumerate(_stacked_pair(pieces, main), 1)}
    for piece in pieces[:_MOST_PIECES]:
        if _PLUS_OR_MINUS.fullmatch(piece.words):
            other_ranks[piece] = ranks[_next_on_the_right(piece, pieces)] - 0.5
    return sorted(pieces, key=lambda piece: other_ranks.get(piece, ranks[piece]))


def is_on_a_lower_line(piece: PlacedText, first: PlacedText) -> bool:
    """Whether a piece stands on a line under the first one, as a note under the dimension line does."""
    line, _ = _line_and_column(piece, first)
    return line > 0 and not _HALF_OF_A_PAIR.fullmatch(piece.words)


def _stacked_pair(texts: list[PlacedText], size_text: PlacedText) -> tuple[PlacedText, ...]:
    """Return two classes that stand one over the other beside the size, the hole's first; or nothing."""
    places = {}
    for text in texts[:_MOST_PIECES]:
        if _HALF_OF_A_PAIR.fullmatch(text.words):
            offset = (text.box_along(size_text).centre - size_text.box_along(size_text).centre) / size_text.height
            if offset.real > 0 and abs(offset.imag) < _NEXT_LINE_OF_NUMBERS_HEIGHTS:
                places[text] = offset
    for upper, lower in permutations(places, 2):
        step = places[upper] - places[lower]
        stands_over = abs(step.real) < 1 and _SAME_LINE_RISE_HEIGHTS < step.imag < _NEXT_LINE_OF_NUMBERS_HEIGHTS
        if stands_over and upper.words.isupper() and not lower.words.isupper():
            return upper, lower
    return ()


def _is_set_like(text: PlacedText, size_text: PlacedText) -> bool:
    """Whether a text runs the same way as the size, and is about as tall as it or as its deviations would be."""
    is_parallel = abs(text.direction - size_text.direction) <= _PARALLEL_RAD
    return is_parallel and _SMALLEST_HEIGHT <= text.height / size_text.height <= _LARGEST_HEIGHT


def _is_part_of_tolerance(words: str, rise: float, found: list[PlacedText]) -> bool:
    """Whether a fragment is a class on the size's line, or a deviation or its sign at most a line off it."""
    if rise < _SAME_LINE_RISE_HEIGHTS and is_usual_class(words):
        return True
    if rise >= _DEVIATION_RISE_HEIGHTS:
        return False
    if _PLUS_OR_MINUS.fullmatch(words) or is_only_deviations(words):
        return True
    sign_came_before = any(_PLUS_OR_MINUS.fullmatch(earlier.words) for earlier in found)
    return sign_came_before and bool(_UNSIGNED_DEVIATION.fullmatch(words))


def _line_and_column(piece: PlacedText, main: PlacedText) -> tuple[int, float]:
    """Return a piece's line, counted down from the main piece's, and how far to the right of it the piece is."""
    offset = (piece.box_along(main).centre - main.box_along(main).centre) / main.height
    next_line = _NEXT_LINE_OF_NUMBERS_HEIGHTS if _ONLY_NUMBERS.fullmatch(piece.words) else _NEXT_LINE_HEIGHTS
    if abs(offset.imag) < next_line:
        return 0, offset.real
    return -round(offset.imag), offset.real


def _next_on_the_right(sign: PlacedText, pieces: list[PlacedText]) -> PlacedText:
    """Return the piece that follows a sign on its own line, or the sign itself if none does."""
    distances = {}
    for piece in pieces:
        offset = (piece.centre - sign.centre) / sign.direction / sign.height
        if offset.real > _TO_THE_RIGHT_HEIGHTS and abs(offset.imag) < _SAME_LINE_RISE_HEIGHTS:
            distances[piece] = offset.real
    return min(distances, key=distances.__getitem__, default=sign)
