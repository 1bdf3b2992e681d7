"""The arithmetic of ways: one more window, and which of them are worth keeping."""

from solver_core.anneal.route.state import Way
from solver_core.native.jit import inline
from solver_core.native.structs import Table


@inline
def pass_through(way: Way, opens: int, closes: int, length: int) -> None:
    """Add something that starts inside a window."""
    overtime = max(way.ready - closes, 0)
    start = max(way.ready - overtime, opens)
    way.overtime += overtime
    way.leave_by = min(way.leave_by, closes - (way.duration - overtime))
    way.duration = max(way.duration - overtime, start - way.leave_by) + length
    way.ready = start + length


@inline
def keep_unbeaten(ways: Table[Way], first: int, count: int, no_waiting: bool) -> int:
    """Thin out the ways from `first` up to `count`, and return where those that are left end."""
    index = first + 1
    while index < count:
        way, gone = ways[index], -1
        for rival in range(first, index):
            other = ways[rival]
            if other.taken != way.taken:
                continue
            if _beats(other, way, no_waiting):
                gone = index
            elif _beats(way, other, no_waiting):
                gone = rival
            elif not no_waiting and _adjoin(way, other):
                way.ready, way.leave_by, gone = min(way.ready, other.ready), max(way.leave_by, other.leave_by), rival
            else:
                continue
            break
        if gone < 0:
            index += 1
            continue
        # The way at `index` has yet to meet its other rivals, so it stays the first that is unchecked.
        if gone < index:
            index -= 1
            ways[gone] = ways[index]
            gone = index
        count -= 1
        ways[gone] = ways[count]
    return count


@inline
def _beats(way: Way, other: Way, no_waiting: bool) -> bool:
    """Where an arrival can be too early, to be ready sooner is no gain."""
    if way.overtime != other.overtime:
        return way.overtime < other.overtime
    if way.lateness > other.lateness or way.put_off > other.put_off or way.rested > other.rested:
        return False
    if no_waiting:
        return way.ready == other.ready and way.leave_by == other.leave_by
    return way.ready <= other.ready and way.duration <= other.duration and way.leave_by >= other.leave_by


@inline
def _adjoin(way: Way, other: Way) -> bool:
    """Whether two ways differ only in their departures, which make one range."""
    if way.duration != other.duration or way.lateness != other.lateness:
        return False
    touch = max(way.ready, other.ready) - way.duration <= min(way.leave_by, other.leave_by) + 1
    return touch and way.put_off == other.put_off and way.rested == other.rested
