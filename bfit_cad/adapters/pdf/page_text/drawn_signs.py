"""Looks whether a diameter sign stands before a number, where the text has none.

CAD systems draw the sign as lines, or as filled outlines, or take it from a font that calls it n or P. So the place is
rendered, and the picture searched for a ring with a slash through it. Lines that cross the sign do little harm.
Distances are in heights of a digit, from the left end of the number's baseline. The figures are our own.
"""

from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from bfit_cad.geometry.plane import Box

_PIXELS_A_HEIGHT = 32
_WINDOW = Box(-3.5, -0.875, 1.0, 1.875)
_INK_BELOW = 200  # of 255 for white; hairlines and coloured lines come out pale
_SLACK_PIXELS = 1  # by which a stroke may miss the ideal sign

# The shapes that are tried.
_CENTRES_X = np.arange(-2.1, -0.1, 1 / 16)
_CENTRES_Y = np.arange(0.25, 0.8, 1 / 16)
_DEEPEST_OVERLAP = 0.2  # a slanted sign leans over the start of the number
_RADII = (0.23, 0.27, 0.31, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.66)
_WIDTH_SHARES = (0.62, 0.74, 0.87, 1.0)  # a narrow font has an oval
_SLANTS = (0.0, 0.27)  # upright, and the 15° of ISO 3098 lettering
_SLASH_DEGREES = tuple(range(35, 85, 5))
_RING_POINTS = 28
_QUICK_STEP = 7  # every so many of them are tried first, which rules out nearly all places
_SLASH_POINTS = np.linspace(-1.25, 1.25, 15)  # in radii: the slash juts out of the ring
_HALO_SHARE = 1.5  # of the radius: where the paper shows round the ring, as it does not round B or 8
_MOST_HALO_INK = 0.3  # the slash, and lines that cross the sign
_LOBE_SHARE = 0.5  # of the radius: where the paper shows on both sides of the slash
_LOBE_POINTS = np.array((-0.25, 0, 0.25))  # along the slash; a crossing line covers one of them, but not all

_Mask = NDArray[np.bool_]
_Pixels = NDArray[np.intp]


class _SignShape(NamedTuple):
    """Pixels of one shape of sign, as offsets from its centre in the flattened picture."""

    half_width: float
    ring: _Pixels
    halo: _Pixels
    slashes: _Pixels
    """One row for each angle."""
    lobes: _Pixels
    """For each angle, a row for each side."""


def find_sign(page: Any, origin: complex, direction: complex, height: float) -> float | None:
    """Return how many heights before `origin` a diameter sign starts, or None. The page must not be rotated."""
    return sign_in(_rendered(page, origin, direction, height))


def sign_in(ink: _Mask) -> float | None:
    """Search a picture of the window, whose first row is the lowest."""
    near_ink, ink = _thickened(ink).ravel(), ink.ravel()
    centres = _centres()
    centres = centres[near_ink[centres]]  # the slash runs through the centre
    if not len(centres):
        return None
    for shape in _shapes():
        ringed = centres
        for points in (shape.ring[::_QUICK_STEP], shape.ring):
            ringed = ringed[near_ink[points[:, None] + ringed].all(axis=0)]
        if not len(ringed):
            continue
        free_standing = ringed[ink[ringed[:, None] + shape.halo].mean(axis=1) <= _MOST_HALO_INK]
        for centre in free_standing:
            has_slash = near_ink[centre + shape.slashes].all(axis=1)
            has_lobes = (ink[centre + shape.lobes].sum(axis=2) <= 1).all(axis=1)
            x = _WINDOW.left + centre % _columns() / _PIXELS_A_HEIGHT
            if (has_slash & has_lobes).any() and x + shape.half_width <= _DEEPEST_OVERLAP:
                return float(shape.half_width - x)
    return None


def _columns() -> int:
    return round(_WINDOW.width * _PIXELS_A_HEIGHT)


def _offsets(points: NDArray[Any]) -> _Pixels:
    """Return complex points, in heights, as offsets in the flattened picture."""
    pixels = points * _PIXELS_A_HEIGHT
    offsets: _Pixels = (np.round(pixels.imag) * _columns() + np.round(pixels.real)).astype(np.intp)
    return offsets


@cache
def _centres() -> _Pixels:
    return _offsets((_CENTRES_X[:, None] + 1j * _CENTRES_Y).ravel() - _WINDOW.low)


@cache
def _shapes() -> list[_SignShape]:
    ring = np.exp(2j * np.pi * np.arange(_RING_POINTS) / _RING_POINTS)
    along = np.exp(1j * np.radians(_SLASH_DEGREES))[:, None]
    beside = np.array([_LOBE_POINTS + 1j * _LOBE_SHARE, _LOBE_POINTS - 1j * _LOBE_SHARE])
    unit_sign = (ring, _HALO_SHARE * ring, along * _SLASH_POINTS, along[:, :, None] * beside)

    shapes = []
    for radius, width_share, slant in product(_RADII, _WIDTH_SHARES, _SLANTS):
        parts = [radius * (part.real * width_share + part.imag * (slant + 1j)) for part in unit_sign]
        shapes.append(_SignShape(radius * width_share, *map(_offsets, parts)))
    return shapes


def _thickened(ink: _Mask) -> _Mask:
    for _ in range(_SLACK_PIXELS):
        thicker = ink.copy()
        thicker[1:] |= ink[:-1]
        thicker[:-1] |= ink[1:]
        thicker[:, 1:] |= ink[:, :-1]
        thicker[:, :-1] |= ink[:, 1:]
        ink = thicker
    return ink


def _rendered(page: Any, origin: complex, direction: complex, height: float) -> _Mask:
    """Return the window as a picture in which the text is upright."""
    columns, rows = _columns(), round(_WINDOW.height * _PIXELS_A_HEIGHT)
    bitmap = pypdfium2.PdfBitmap.new_native(columns, rows, pdfium.FPDFBitmap_Gray)
    bitmap.fill_rect((255, 255, 255, 255), 0, 0, columns, rows)

    # PDFium's matrix starts from a page whose y runs down from its upper left corner.
    left, _, _, top = page.get_bbox()
    turn = _PIXELS_A_HEIGHT / height / direction
    shift = (complex(left, top) - origin) * turn - _WINDOW.low * _PIXELS_A_HEIGHT
    matrix = pdfium.FS_MATRIX(turn.real, turn.imag, turn.imag, -turn.real, shift.real, shift.imag)
    pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, pdfium.FS_RECTF(0, 0, columns, rows), 0)
    ink: _Mask = bitmap.to_numpy().reshape(rows, columns) < _INK_BELOW
    return ink
