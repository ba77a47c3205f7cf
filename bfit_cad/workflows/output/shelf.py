"""Keeps the records of a long list out of memory, compressed in a temporary file that has no name."""

import tempfile
import threading
import weakref
import zlib
from array import array
from bisect import bisect_right
from typing import Any

from bfit_cad.errors import InputError

_BETWEEN_TEXTS = b"\0"  # which JSON never holds
_FASTEST_COMPRESSION = 1
_BLOCK_BYTES = 250_000  # our own figure: ten fits, which are much alike and so compress well, and are soon unpacked


class Shelf:
    """Texts by number. They are compressed in blocks, and so are quickest read in their order."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the report that needs it)
        weakref.finalize(self, self._file.close)
        self._lock = threading.Lock()
        # For each block, and once more for the end: the number of its first text, and where it starts in the file.
        self._first_numbers = array("q", [0])
        self._starts = array("q", [0])
        self._waiting: list[bytes] = []
        self._waiting_bytes = 0
        self._last_read: tuple[int, list[bytes]] = (-1, [])

    def put(self, text: bytes) -> int:
        """Store the text, and return its number. It can be read after `flush`."""
        number = self._first_numbers[-1] + len(self._waiting)
        self._waiting.append(text)
        self._waiting_bytes += len(text)
        if self._waiting_bytes >= _BLOCK_BYTES:
            self.flush()
        return number

    def flush(self) -> None:
        """Write the texts that are waiting as one block."""
        if not self._waiting:
            return
        compressed = zlib.compress(_BETWEEN_TEXTS.join(self._waiting), _FASTEST_COMPRESSION)
        self._write(self._starts[-1], compressed)
        self._first_numbers.append(self._first_numbers[-1] + len(self._waiting))
        self._starts.append(self._starts[-1] + len(compressed))
        self._waiting, self._waiting_bytes = [], 0

    def text(self, number: int) -> bytes:
        """Return the text of that number."""
        block = bisect_right(self._first_numbers, number) - 1
        last_block, texts = self._last_read
        if block != last_block:
            compressed = self._read(self._starts[block], self._starts[block + 1])
            texts = zlib.decompress(compressed, bufsize=2 * _BLOCK_BYTES).split(_BETWEEN_TEXTS)
            self._last_read = (block, texts)
        return texts[number - self._first_numbers[block]]

    def _write(self, start: int, content: bytes) -> None:
        try:
            self._file.seek(start)
            self._file.write(content)
        except OSError as error:
            raise InputError(f"{tempfile.gettempdir()}: a long list needs room here: {error.strerror}.") from None

    def _read(self, start: int, end: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(end - start)

    def __reduce__(self) -> tuple[Any, ...]:
        """Send the content to another process, which cannot open our file."""
        return Shelf, (), (self._first_numbers, self._starts, self._read(0, self._starts[-1]))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._first_numbers, self._starts, content = state
        self._write(0, content)
