"""A day that is under way, as an ordinary problem for what remains of it, and the two joined again.

`record` is what the caller reports. From it `cargo` finds whose goods are where, and `standing` what each vehicle can
no longer change, with its hours in a `logbook`. `heading` drives it `onward` to the end of its leg. `remaining` builds
the problem that is searched, and `whole` joins its result to the past. An `editor` changes its routes with no search.
"""

from solver_core.underway.day import Day, DayUnderWay, Result
from solver_core.underway.editor import Editor
from solver_core.underway.record import Position, Record, Times
from solver_core.underway.whole import Status

__all__ = ["Day", "DayUnderWay", "Editor", "Position", "Record", "Result", "Status", "Times"]
