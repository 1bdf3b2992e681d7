"""The arithmetic of labels: one more window, and which of them are worth keeping."""

from solver_core.anneal.route.state import Label
from solver_core.native.jit import inline
from solver_core.native.structs import Table


@inline
def pass_through(label: Label, opens: int, closes: int, length: int) -> None:
    """Add something that starts inside a window."""
    overtime = max(label.ready - closes, 0)
    start = max(label.ready - overtime, opens)
    label.overtime += overtime
    label.leave_by = min(label.leave_by, closes - (label.duration - overtime))
    label.duration = max(label.duration - overtime, start - label.leave_by) + length
    label.ready = start + length


@inline
def keep_undominated(labels: Table[Label], first: int, count: int, no_waiting: bool) -> int:
    """Thin out the labels from `first` up to `count`, and return where those that are left end."""
    index = first + 1
    while index < count:
        label, gone = labels[index], -1
        for rival in range(first, index):
            other = labels[rival]
            if other.taken != label.taken:
                continue
            if _dominates(other, label, no_waiting):
                gone = index
            elif _dominates(label, other, no_waiting):
                gone = rival
            elif not no_waiting and _adjoin(label, other):
                label.ready, label.leave_by, gone = (
                    min(label.ready, other.ready),
                    max(label.leave_by, other.leave_by),
                    rival,
                )
            else:
                continue
            break
        if gone < 0:
            index += 1
            continue
        # The label at `index` has yet to meet its other rivals, so it stays the first that is unchecked.
        if gone < index:
            index -= 1
            labels[gone] = labels[index]
            gone = index
        count -= 1
        labels[gone] = labels[count]
    return count


@inline
def _dominates(label: Label, other: Label, no_waiting: bool) -> bool:
    """Where an arrival can be too early, to be ready sooner is no gain."""
    if label.overtime != other.overtime:
        return label.overtime < other.overtime
    if label.lateness > other.lateness or label.put_off > other.put_off or label.rested > other.rested:
        return False
    if no_waiting:
        return label.ready == other.ready and label.leave_by == other.leave_by
    return label.ready <= other.ready and label.duration <= other.duration and label.leave_by >= other.leave_by


@inline
def _adjoin(label: Label, other: Label) -> bool:
    """Whether two labels differ only in their departures, which make one range."""
    if label.duration != other.duration or label.lateness != other.lateness:
        return False
    touch = max(label.ready, other.ready) - label.duration <= min(label.leave_by, other.leave_by) + 1
    return touch and label.put_off == other.put_off and label.rested == other.rested
