"""The terms of the energy, E = cost + Σ weight · excess. Each is zero when its aspiration or rule is met."""

from solver_core.aspirations import Measure, Scope

# The aspirations come first, in the order of `Measure`.
MEASURES: tuple[Measure, ...] = tuple(Measure)
ASPIRATIONS = len(MEASURES)
LOAD = MEASURES.index(Measure.LOAD_PERCENT)
ARRIVAL = MEASURES.index(Measure.ARRIVAL_DEVIATION)
VEHICLES = MEASURES.index(Measure.VEHICLES_USED)
BALANCE = MEASURES.index(Measure.DURATION_STDDEV)
DURATION = MEASURES.index(Measure.ROUTE_DURATION)
STOPS = MEASURES.index(Measure.STOPS_PER_ROUTE)
MOVED = MEASURES.index(Measure.STOPS_MOVED)
SPREAD = MEASURES.index(Measure.DURATION_SPREAD)
OVERLAP = MEASURES.index(Measure.OVERLAP_PERCENT)
PREFERENCES = MEASURES.index(Measure.PREFERENCES_MISSED)
# These are taken of the whole plan, and the rest of each route or stop.
OF_THE_PLAN = tuple(term for term, measure in enumerate(MEASURES) if measure.spec.scope is Scope.PLAN)
# A route's own aspirations, the only ones that may shape its order: lateness, and the upper sides of the other two.
OWN = ARRIVAL, LOAD, DURATION

# The search may pass through plans that break a hard rule, at a price. It never returns one.
# These excesses are whole numbers, so that a running total is exactly zero when every route's is.
OVERLOAD = ASPIRATIONS  # in grains; see GRAINS_PER_ORDER
OVERTIME = OVERLOAD + 1  # seconds past a window, a shift, or a limit on duration, on driving or between rests
OVERRANGE = OVERTIME + 1  # metres past a limit on distance
FORBIDDEN = OVERRANGE + 1  # missing roads, stops on the wrong vehicle or trip, and stops or trips past their limits
TERMS = FORBIDDEN + 1

# Running totals drift by far less than this, and real differences are far more.
TOLERANCE = 1e-9

# Overloads in different units add up as parts of the mean order in each.
GRAINS_PER_ORDER = 1024.0
