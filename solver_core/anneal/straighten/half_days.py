"""Shifts that end before a break must start, or begin once it could be over.

A route that fits one has no break on it, and is shorter by as much. No small change leads there, as the gain comes all
at once, so the bench tries such a shift on purpose.
"""

from solver_core.anneal.route.estimate.times import is_on_route
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.tables.layout import Tables
from solver_core.native.jit import inline, wide

# The share of its driving that a better order might still need.
LEAST_DRIVING = 0.8


@inline
def half_day(problem: Tables, cells: Cells, route: Route) -> tuple[int, int]:
    """The start and end of one that the route's stops might fit, or else of the whole shift."""
    kind = problem.kinds[route.kind]
    start, end = wide(kind.shift_start), wide(kind.shift_end)
    work, last_opening, first_closing = route.service + LEAST_DRIVING * route.driving, start, end
    for cell in range(route.start + 1, route.start + route.size + 1):
        last_opening = max(last_opening, wide(cells.opens[cell]) + cells.dwell[cell])
        first_closing = min(first_closing, wide(cells.closes[cell]))
    # With a clock, a shorter shift could give times that the whole one does not.
    for index in range(kind.first_break, kind.first_break + (0 if kind.clocked else kind.breaks)):
        pause = problem.breaks[index]
        if is_on_route(pause, route):
            if max(start + work, last_opening) < pause.closes < end:
                return start, wide(pause.closes)
            over = wide(pause.opens + pause.duration)
            if start < over < min(end - work, first_closing, kind.latest_departure) and not problem.uses.no_waiting:
                return over, end
    return start, end
