"""Runs PDFium in a child process. This module imports little, since every child has to import it."""

from collections.abc import Callable
from typing import Any, TypeVar

from bfit_cad.adapters.pdf.printed_page import PrintedPage
from bfit_cad.errors import InputError
from bfit_cad.isolation import ChildCrashed, ChildTimedOut, call_isolated

# Both limits are our own.
TIMEOUT_S = 120  # long enough that only a reader that hangs reaches it
MEMORY_MB = 2000  # a small file can unpack or repeat its content until it fills any memory

_Result = TypeVar("_Result")


def with_pdfium(function: Callable[..., _Result], data: bytes, name: str, *arguments: Any) -> _Result:
    """Call a function of the file's content and name in a child process, where a crash or hang does no harm."""
    try:
        return call_isolated(function, data, name, *arguments, timeout_s=TIMEOUT_S, memory_mb=MEMORY_MB)
    except (ChildCrashed, MemoryError):
        raise InputError(
            f"{name}: this PDF is damaged or too complex: the reader crashed on it. Export it again."
        ) from None
    except ChildTimedOut:
        raise InputError(f"{name}: this PDF could not be read in {TIMEOUT_S} s. Export fewer pages.") from None


def pages_of(data: bytes, name: str) -> list[PrintedPage]:
    """Read the pages. This is for `with_pdfium` to call."""
    from bfit_cad.adapters.pdf.page_text.pages import read_pages  # only the child loads PDFium

    return read_pages(data, name)
