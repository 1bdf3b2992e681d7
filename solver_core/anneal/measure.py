"""The exact measures of one route: its cost, each hard rule, and each aspiration that is taken of routes.

Acceptance and ranking read only these, so a new rule is correct once it is measured here. Marking its problems
`intricate` makes insertion heed it too.
"""

import numpy as np

from solver_core.anneal.schedule import schedule
from solver_core.anneal.state import NOW, Chain, Figures, Route
from solver_core.anneal.tables import NO_ROAD
from solver_core.anneal.terms import (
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
from solver_core.anneal.trapezoid import judge
from solver_core.jit import inline, jit


@jit
def remeasure(chain: Chain, number: int) -> None:
    """Measure a route, and bring the plan's totals up to date."""
    accumulate(chain.totals[NOW], chain.routes[number].figures, -1.0)
    measure(chain, number)
    accumulate(chain.totals[NOW], chain.routes[number].figures, 1.0)


@jit
def measure(chain: Chain, number: int) -> None:
    """Fill a route's figures. An unused vehicle's are all zero."""
    route = chain.routes[number]
    kind, figures = chain.problem.kinds[route.kind], route.figures
    clear(figures)
    if route.stops == 0:
        return
    gaps = _missing_roads(chain, route)
    distance = route.distance - gaps * NO_ROAD
    duration = _measure_time(chain, number, route.driving - gaps * NO_ROAD)
    fullest = _measure_load(chain, route)
    figures.excess[OVERRANGE] = max(distance - kind.max_distance, 0)
    figures.excess[FORBIDDEN] = (
        gaps
        + _unwelcome_visits(chain, route)
        + max(route.stops - kind.max_stops, 0)
        + max(route.size - route.stops - kind.max_reloads, 0)
    )
    figures.used = 1.0
    figures.duration = duration
    figures.duration_squared = figures.duration**2
    figures.cost = kind.fixed + kind.per_second * duration + kind.per_metre * distance
    if chain.problem.uses.aspiring:
        for term, value in ((LOAD, fullest), (DURATION, figures.duration), (STOPS, float(route.stops))):
            figures.excess[term], figures.shortfall[term], figures.steps[term] = judge(
                chain.problem.aspirations[term], value
            )


@inline
def _measure_time(chain: Chain, number: int, driving: int) -> int:
    """Note overtime and arrivals, and return the duration."""
    route, timing = chain.routes[number], chain.timing
    figures = route.figures
    if not chain.problem.uses.timed:
        figures.excess[OVERTIME] = max(driving + route.service - chain.problem.kinds[route.kind].max_duration, 0)
        return driving + route.service
    schedule(chain, number)
    figures.excess[OVERTIME] = timing.overtime
    figures.windowed = timing.windowed
    figures.excess[ARRIVAL] = timing.excess
    figures.shortfall[ARRIVAL] = timing.shortfall
    figures.steps[ARRIVAL] = timing.steps
    # Being late takes time off the clock, and must not make a route look cheaper.
    return max(timing.finish - timing.departure, driving + route.service)


@inline
def _measure_load(chain: Chain, route: Route) -> float:
    """Note overload, and return the peak load in percent of the fullest unit."""
    problem = chain.problem
    kind = problem.kinds[route.kind]
    fullest = 0.0
    for unit in range(problem.units):
        peak = route.load[unit]
        overload = max(peak - kind.max_load[unit], 0.0)
        if problem.uses.pickups or problem.uses.reloads:
            peak, overload = _follow_load(chain, route, unit)
        route.figures.excess[OVERLOAD] += np.ceil(overload * problem.grains[unit])
        if problem.uses.aspiring and kind.capacity[unit] > 0:
            fullest = max(fullest, 100 * peak / kind.capacity[unit])
    return fullest


@jit
def _follow_load(chain: Chain, route: Route, unit: int) -> tuple[float, float]:
    """The highest load on any trip, and the sum of the trips' overloads."""
    problem = chain.problem
    max_load = problem.kinds[route.kind].max_load[unit]
    peak = overload = delivered = change = rise = 0.0
    for cell in range(route.start + 1, route.start + route.size + 2):
        node = chain.cells.node[cell]
        if node < problem.stops:
            delivered += problem.deliveries[node, unit]
            change += problem.pickups[node, unit] - problem.deliveries[node, unit]
            rise = max(rise, change)
        else:
            peak = max(peak, delivered + rise)
            overload += max(delivered + rise - max_load, 0.0)
            delivered = change = rise = 0.0
    return peak, overload


@inline
def _missing_roads(chain: Chain, route: Route) -> int:
    count = 0
    if chain.problem.uses.gaps:
        for cell in range(route.start, route.start + route.size + 1):
            count += chain.cells.leg_duration[cell] == NO_ROAD
    return count


@inline
def _unwelcome_visits(chain: Chain, route: Route) -> int:
    """Stops whose skills the vehicle lacks, and reloads that are not its own."""
    problem = chain.problem
    count = 0
    if problem.uses.selective:
        for cell in range(route.start + 1, route.start + route.size + 1):
            count += not problem.allowed[route.kind, problem.nodes[chain.cells.node[cell]].needs]
    return count


@inline
def clear(figures: Figures) -> None:
    """Set every figure to zero."""
    figures.cost = figures.used = figures.duration = figures.duration_squared = 0.0
    figures.windowed = figures.unserved = figures.skipped = figures.relief = 0.0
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
    for term in range(TERMS):
        totals.excess[term] += sign * figures.excess[term]
    for term in range(ASPIRATIONS):
        totals.shortfall[term] += sign * figures.shortfall[term]
        totals.steps[term] += sign * figures.steps[term]
