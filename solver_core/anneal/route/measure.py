"""The measures of one route: its cost, each hard rule, and each aspiration that is taken of routes.

Acceptance and ranking read only exact measures, so a rule is obeyed once it is measured here.
"""

from solver_core.anneal.route.exact.timing import exact_timing
from solver_core.anneal.route.loads import collects, misplaced, reloads_made
from solver_core.anneal.route.pay import premium
from solver_core.anneal.route.state import Cells, Figures, Route
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.tables.layout import HORIZON, Tables
from solver_core.anneal.tables.terms import (
    ARRIVAL,
    ASPIRATIONS,
    DURATION,
    FORBIDDEN,
    LOAD,
    OVERLOAD,
    OVERRANGE,
    OVERTIME,
    STOPS,
    TERMS,
)
from solver_core.native.jit import inline, jit

# How a route is timed. QUICK is exact too, but with `exhaustive_pauses` it tries fewer ways to pause.
ESTIMATED, QUICK, EXACT = range(3)


@jit
def measure(problem: Tables, cells: Cells, route: Route, precision: int) -> None:
    """Fill the figures of a refreshed route; an unused vehicle's are all zero."""
    kind, figures = problem.kinds[route.kind], route.figures
    clear(figures)
    if route.stops:
        duration, distance = _measure_times(problem, cells, route, precision), route.distance
        figures.excess[OVERLOAD] = route.overload
        figures.excess[OVERRANGE] = max(distance - kind.max_distance, 0)
        figures.excess[FORBIDDEN] = (
            route.forbidden
            + max(route.stops - kind.max_stops, 0)
            + max(reloads_made(problem, cells, route) - kind.max_reloads, 0)
            + (kind.unloads and collects(problem, cells, route, route.size))
            + (misplaced(problem, cells, route) if kind.past.has_left else 0)
        )
    elif kind.past.has_left:
        duration, distance = kind.past.idle_duration, kind.past.idle_distance
    else:
        return
    figures.used, figures.windowed, figures.kept, figures.preferred = 1.0, route.windowed, route.kept, route.preferred
    figures.duration = kind.past.duration + duration
    figures.duration_squared = figures.duration**2
    figures.cost = kind.fixed + kind.per_second * duration + kind.per_metre * distance
    if problem.uses.rises:
        figures.cost += premium(kind, figures.duration)
    if problem.uses.aspiring:
        stops = float(kind.past.stops + route.stops)
        for term, value in ((LOAD, route.fullest), (DURATION, figures.duration), (STOPS, stops)):
            figures.excess[term], figures.shortfall[term], figures.steps[term] = judge(problem.aspirations[term], value)


@inline
def _measure_times(problem: Tables, cells: Cells, route: Route, precision: int) -> int:
    """Fill the figures of overtime and of arrivals, and return the duration."""
    figures, kind = route.figures, problem.kinds[route.kind]
    overtime = max(route.driving - route.paused - kind.max_driving, 0) + max(route.duration - kind.max_duration, 0)
    overtime += route.lateness if problem.max_lateness == problem.ideal_lateness else 0
    is_estimate_exact = problem.uses.simple and max(route.finish, route.duration) < HORIZON // 2
    if precision == ESTIMATED or not problem.uses.timed or is_estimate_exact:
        figures.excess[OVERTIME] = max(overtime - route.excused_overtime, 0)
        return route.duration - route.excused_duration
    timing = exact_timing(problem, cells, route, problem.uses.exhaustive_pauses and precision == EXACT)
    figures.excess[OVERTIME], figures.excess[ARRIVAL] = timing.overtime, timing.excess
    figures.shortfall[ARRIVAL], figures.steps[ARRIVAL] = timing.shortfall, timing.steps
    if kind.clocked:
        route.excused_duration = max(route.duration - timing.duration, 0)
        route.excused_overtime = max(overtime - timing.overtime, 0)
    return timing.duration


@inline
def clear(figures: Figures) -> None:
    """Set every figure to zero."""
    figures.cost = figures.used = figures.duration = figures.duration_squared = 0.0
    figures.windowed = figures.kept = figures.unserved = figures.skipped = 0.0
    figures.preferred = figures.priority = figures.freed_room = figures.absence = 0.0
    for term in range(TERMS):
        figures.excess[term] = 0.0
    for term in range(ASPIRATIONS):
        figures.shortfall[term] = figures.steps[term] = 0.0


@inline
def accumulate(totals: Figures, figures: Figures, sign: float) -> None:
    """Add a route's figures to a plan's, or take them away."""
    totals.cost += sign * figures.cost
    totals.used += sign * figures.used
    totals.duration += sign * figures.duration
    totals.duration_squared += sign * figures.duration_squared
    totals.windowed += sign * figures.windowed
    totals.kept += sign * figures.kept
    totals.preferred += sign * figures.preferred
    for term in range(TERMS):
        totals.excess[term] += sign * figures.excess[term]
    for term in range(ASPIRATIONS):
        totals.shortfall[term] += sign * figures.shortfall[term]
        totals.steps[term] += sign * figures.steps[term]
