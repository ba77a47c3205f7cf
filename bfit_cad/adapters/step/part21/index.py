"""Where each entity of a STEP file stands and what it refers to, found with array operations."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bfit_cad.errors import InputError

Integers = NDArray[np.signedinteger[Any]]
ROW_TYPE = np.int32
"""Rows fit 32 bits, which halves the largest arrays. Entities' numbers may not."""
TextSpan = tuple[int, int]
"""The start and the end of a piece of the flat text."""
Damage = Callable[[int, str], InputError]
"""Makes the error for a cause at an offset of the flat text."""

MAX_BRACKETS = 64
"""Levels of nesting, our own limit. Real entities have a few, and whatever reads them recurses."""
CHUNK_BYTES = 2**20
"""How much text is indexed at once. The temporary arrays are several times this size."""
_CHUNKS_WORTH_THREADS = 8
_MAX_DIGITS = 18
"""Of an entity's number. This many always fit 64 bits."""


class EntityIndex(NamedTuple):
    """The entities in file order, and every reference. A row is an entity's place in that order."""

    numbers: Integers
    starts: Integers
    """Offset of each entity's `#` in the flat text."""
    lengths: Integers
    """From there to past its semicolon."""
    targets: Integers
    """The number that each reference names."""
    owners: Integers
    """The row in which each reference stands."""


def chunks(flat: bytearray, sections: Sequence[TextSpan]) -> Iterator[TextSpan]:
    """Cut the sections into runs of whole statements, which keeps temporary memory small."""
    for start, end in sections:
        while start < end:
            semicolon = flat.find(b";", start + CHUNK_BYTES, end)
            cut = end if semicolon < 0 else semicolon + 1
            yield start, cut
            start = cut


def build_index(flat: bytearray, sections: Sequence[TextSpan], damage: Damage) -> EntityIndex:
    """Index the data sections, refusing a statement that is not `#number=...(...);`."""
    nothing = np.zeros(0, np.int64)
    no_rows = nothing.astype(ROW_TYPE)
    pieces = [EntityIndex(numbers=nothing, starts=nothing, lengths=no_rows, targets=nothing, owners=no_rows)]

    def index_of(chunk: TextSpan) -> EntityIndex:
        start, end = chunk
        return _index_chunk(np.frombuffer(flat, np.uint8, end - start, start), start, damage)

    rows_so_far = 0
    for piece in _in_order(index_of, list(chunks(flat, sections))):
        pieces.append(piece._replace(owners=(piece.owners + rows_so_far).astype(ROW_TYPE)))
        rows_so_far += len(piece.numbers)
    columns = zip(*pieces, strict=True)
    return EntityIndex(*map(np.concatenate, columns))


def _in_order(index_of: Callable[[TextSpan], EntityIndex], spans: Sequence[TextSpan]) -> Iterable[EntityIndex]:
    """Index each chunk. Many are shared among two threads, since numpy lets the other run while it works."""
    if len(spans) < _CHUNKS_WORTH_THREADS:
        return map(index_of, spans)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(index_of, spans))


def _index_chunk(text: NDArray[np.uint8], offset: int, damage: Damage) -> EntityIndex:
    """Index a run of whole statements that starts at `offset`, from the places of its punctuation alone."""
    semicolons = np.flatnonzero(text == ord(";"))
    equals = np.flatnonzero(text == ord("="))
    hashes = np.flatnonzero(text == ord("#"))
    brackets = np.flatnonzero((text == ord("(")) | (text == ord(")")))

    def refuse(places: Integers, cause: str) -> None:
        if len(places):
            raise damage(offset + int(places[0]), cause)

    def statements_with(places: Integers) -> NDArray[np.bool_]:
        return np.diff(np.searchsorted(places, semicolons), prepend=0) > 0

    # depth[n] is the number of brackets that are open after the first n. At a semicolon none may be.
    depth = np.concatenate(([0], np.cumsum(np.where(text[brackets] == ord("("), 1, -1))))
    depth_at_semicolons = depth[np.searchsorted(brackets, semicolons)]
    refuse(semicolons[depth_at_semicolons != 0], "the brackets or quotes of this entity do not pair up")
    refuse(brackets[depth[1:] > MAX_BRACKETS], f"brackets are nested more than {MAX_BRACKETS} deep")

    # A statement is empty, or it has brackets and exactly one equals sign.
    statement_of_equals = np.searchsorted(semicolons, equals)
    refuse(equals[1:][np.diff(statement_of_equals) == 0], "the entity before this one lacks its semicolon")
    refuse(semicolons[statements_with(brackets) != statements_with(equals)], "this is not a whole entity")

    # The one # before the equals sign gives the entity's own number. Every later one is a reference.
    statement_starts = np.concatenate(([0], semicolons))[statement_of_equals]
    own_hashes = np.searchsorted(hashes, statement_starts)
    refuse(equals[np.searchsorted(hashes, equals) != own_hashes + 1], "this entity has no number")
    numbers, digits = _numbers_after(text, hashes)
    refuse(hashes[(digits == 0) | (digits > _MAX_DIGITS)], f"# is not followed by 1 to {_MAX_DIGITS} digits")

    is_own = np.zeros(len(hashes), bool)
    is_own[own_hashes] = True
    row_of_hash = np.cumsum(is_own) - 1
    return EntityIndex(
        numbers=numbers[own_hashes],
        starts=hashes[own_hashes] + offset,
        lengths=(semicolons[statement_of_equals] + 1 - hashes[own_hashes]).astype(ROW_TYPE),
        targets=numbers[~is_own],
        owners=row_of_hash[~is_own],
    )


def _numbers_after(text: NDArray[np.uint8], hashes: Integers) -> tuple[Integers, Integers]:
    """Read the numbers after all the # signs at once, a digit at a time. Return them and their lengths."""
    numbers = np.zeros(len(hashes), np.int64)
    lengths = np.zeros(len(hashes), np.int64)
    unfinished = np.ones(len(hashes), bool)
    for place in range(1, _MAX_DIGITS + 2):
        # Bytes are unsigned, so a character below "0" also comes out as 10 or more.
        digit = text.take(hashes + place, mode="clip") - np.uint8(ord("0"))
        unfinished &= digit < 10
        if not unfinished.any():
            break
        numbers = np.where(unfinished, numbers * 10 + digit, numbers)
        lengths += unfinished
    return numbers, lengths
