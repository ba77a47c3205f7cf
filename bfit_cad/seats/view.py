"""A flat view of one part, for seat drawings and check sheets. Millimetres; the seats' axes run along x."""

from typing import NamedTuple

from bfit_cad.geometry.plane import Point, Polyline
from bfit_cad.seats.measurement.threads import Thread
from bfit_cad.seats.result import Seat


class SeatInView(NamedTuple):
    """Where a seat lies in the view."""

    seat: Seat
    x_from: float
    x_to: float
    axis_y: float
    sides: tuple[int, ...] = (1, -1)
    """Where the seat's surface shows: 1 above the axis, -1 below. A half bore has one side."""
    reversed: bool = False
    """The seat's own axis points towards -x, so its shoulders' offsets count that way."""


class ThreadInView(NamedTuple):
    """Where a thread lies in the view. Its crests are among the outlines; its roots are for a thin line."""

    thread: Thread
    x_from: float
    x_to: float
    axis_y: float
    direction: complex = 1
    """That of its axis in the view. Its x runs along this, and its y square to it."""
    is_true_size: bool = True
    """If the cut misses its axis, `thread` has the widths of that cut for its diameters."""

    def in_view(self, point: Point) -> Point:
        """Return where a point in the thread's own x and y lies in the view."""
        turned = complex(*point) * self.direction
        return round(turned.real, 4), round(turned.imag, 4)


class ThreadEndOn(NamedTuple):
    """A thread that is seen along its axis. The circle of its crests is among the outlines."""

    thread: Thread
    centre: Point


class EndView(NamedTuple):
    """The whole part as seen along the seats of a `PartView`, with the same y."""

    outlines: tuple[Polyline, ...]
    from_left: bool
    centres: tuple[tuple[Point, Seat], ...]
    """Where the axis of each seat that runs this way lies, whichever view shows that seat."""
    threads: tuple[ThreadEndOn, ...] = ()


class PartView(NamedTuple):
    """A solid shaft from the side, or a housing or hollow shaft cut through the axis of its seats."""

    body: str
    outlines: tuple[Polyline, ...]
    cut_faces: tuple[tuple[Polyline, ...], ...]
    """Regions to hatch, each as closed loops filled by the even-odd rule."""
    seats: tuple[SeatInView, ...]
    simplified: bool = False
    """The solid could not be cut cleanly: lines may be missing, or hidden ones may show."""
    threads: tuple[ThreadInView, ...] = ()
    on_joint: bool = False
    """Half a split housing, seen on its joint face."""
    threads_end_on: tuple[ThreadEndOn, ...] = ()
    end_view: EndView | None = None
    """Only a part that is short for its height has one."""
