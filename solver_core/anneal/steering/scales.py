"""A problem's own scales, from which temperatures and weights start."""

import numpy as np

from solver_core.anneal.chain.state import Chain
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.terms import (
    BALANCE,
    FORBIDDEN,
    GRAINS_PER_ORDER,
    MOVED,
    OVERLOAD,
    OVERRANGE,
    OVERTIME,
    TERMS,
    VEHICLES,
)
from solver_core.native.structs import Floats, column

# The median leg of a first plan on a plain benchmark is at most about this many typical ones.
USUAL_STRETCH = 1.7
# A start can be poor for no reason of the problem's.
MOST_STRETCH = 3.0


def typical_leg_cost(chain: Chain, geography: Geography) -> float:
    """What a typical leg costs; where driving is free, what a stop does."""
    kinds = chain.draft.problem.kinds
    leg_costs = column(kinds, "per_second") * geography.duration + column(kinds, "per_metre") * geography.distance
    driving = float(np.average(leg_costs, weights=column(kinds, "routes")))
    return driving or chain.best.rank.cost / max(chain.draft.problem.stops, 1) or 1.0


def stretch(chain: Chain, leg_cost: float) -> float:
    """How much hotter to run, as windows and shipments make the legs of the chain's plan longer than typical."""
    routes, kinds, cells = chain.draft.routes, chain.draft.problem.kinds, chain.draft.cells
    start, size = (column(routes, name)[FIRST_ROUTE:] for name in ("start", "size"))
    legs = np.concatenate([np.arange(first + 1, first + count) for first, count in zip(start, size, strict=True)])
    kind = np.repeat(column(routes, "kind")[FIRST_ROUTE:], np.maximum(size - 1, 0))
    costs = column(kinds, "per_second")[kind] * cells.free_duration[legs]
    costs += column(kinds, "per_metre")[kind] * cells.leg_distance[legs]
    return float(np.clip(np.median(costs) / leg_cost / USUAL_STRETCH, 1, MOST_STRETCH)) if len(legs) else 1.0


def start_weights(chain: Chain, geography: Geography, leg_cost: float) -> Floats:
    """From the problem's own scales, so that no choice of units matters. Steering soon corrects the factors."""
    vehicles = max(chain.best.standing.value[VEHICLES], 1)
    route_cost = max(chain.best.rank.cost / vehicles, leg_cost)
    stop_cost = chain.best.rank.cost / max(chain.draft.problem.stops, 1)
    weights = np.full(TERMS, leg_cost)
    weights[VEHICLES] = route_cost
    weights[MOVED] = 30 * leg_cost
    # The more routes there are, the less a stop that moves changes their deviation.
    weights[BALANCE] = leg_cost * max(vehicles / 6, 1)
    weights[OVERLOAD] = max(10 * leg_cost, stop_cost) / GRAINS_PER_ORDER
    weights[OVERTIME] = 5 * leg_cost / geography.duration
    weights[OVERRANGE] = 5 * leg_cost / geography.distance
    weights[FORBIDDEN] = 3 * route_cost
    return weights
