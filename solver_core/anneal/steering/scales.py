"""A problem's own scales, from which temperatures and weights start."""

from typing import NamedTuple

import numpy as np

from solver_core.anneal.chain.state import COST, Best, Chain, rank_of
from solver_core.anneal.tables import terms
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.kinds import paid_rates
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.native.structs import Floats, Mask, column

# The median leg of a first plan on a plain benchmark is at most about this many typical ones.
USUAL_STRETCH = 1.7
# A start can be poor for no reason of the problem's.
MOST_STRETCH = 3.0
# A vehicle is dear from this fixed cost on, in typical legs.
DEAR = 20
# Where all other costs are less than this share of a plan's, a search would break any rule to save a vehicle.
SIDE_SHARE = 0.3


class Scales(NamedTuple):
    """As they are when a cooling begins."""

    leg_cost: float
    heat: float  # the unit of temperatures
    weights: Floats  # by term
    savings: Floats  # by route: the fixed cost that closing it would save
    vehicles_come_first: bool
    leg_seconds: float
    flat_leg_cost: float  # what a typical leg costs on the vehicle whose pay is flat; or else `leg_cost`

    @classmethod
    def of(cls, chain: Chain, geography: Geography) -> "Scales":
        """From a chain's plan."""
        leg_cost, best, draft = _typical_leg_cost(chain, geography), chain.best, chain.draft
        kinds, kind_of = draft.problem.kinds, column(draft.routes, "kind")
        free = (column(draft.routes, "locked") == 0) & ~column(kinds, "past")["has_left"][kind_of]
        savings = np.where(free, column(kinds, "fixed")[kind_of], 0.0)
        savings[:FIRST_ROUTE] = 0
        heat, weights = leg_cost * _stretch(chain, leg_cost), _start_weights(chain, geography, leg_cost)
        is_flat = column(kinds, "per_second") < paid_rates(kinds)
        flat = (column(kinds, "per_metre")[is_flat] * geography.distance).min(initial=leg_cost)
        scales = cls(leg_cost, heat, weights, savings, False, geography.duration, float(flat))
        come_first = scales.dear.any() and scales.other_costs(best) < SIDE_SHARE * best.rank[COST]
        return scales._replace(vehicles_come_first=bool(come_first))

    @property
    def dear(self) -> Mask:
        """By route, whether closing it would save as much as many legs."""
        return self.savings >= DEAR * self.leg_cost

    def chill(self, haste: float) -> float:
        """How much colder a plan must become in order to set, if some legs cost little but haste."""
        return min((self.flat_leg_cost + haste * self.leg_seconds) / self.leg_cost, 1.0)

    def other_costs(self, best: Best) -> float:
        """What a plan costs besides the vehicles that it might do without."""
        return float(max(best.rank[COST] - self.savings[best.plan.size > 0].sum(), self.leg_cost))


def _typical_leg_cost(chain: Chain, geography: Geography) -> float:
    """What a typical leg costs; where driving is free, what a stop does."""
    kinds = chain.draft.problem.kinds
    leg_costs = paid_rates(kinds) * geography.duration + column(kinds, "per_metre") * geography.distance
    driving = float(np.average(leg_costs, weights=column(kinds, "routes")))
    return driving or rank_of(chain).cost / max(chain.draft.problem.stops, 1) or 1.0


def _stretch(chain: Chain, leg_cost: float) -> float:
    """How much hotter to run, as windows and shipments make the legs of the chain's plan longer than typical."""
    routes, kinds, cells = chain.draft.routes, chain.draft.problem.kinds, chain.draft.cells
    start, size = (column(routes, name)[FIRST_ROUTE:] for name in ("start", "size"))
    legs = np.concatenate([np.arange(first + 1, first + count) for first, count in zip(start, size, strict=True)])
    kind = np.repeat(column(routes, "kind")[FIRST_ROUTE:], np.maximum(size - 1, 0))
    costs = paid_rates(kinds)[kind] * cells.free_duration[legs]
    costs += column(kinds, "per_metre")[kind] * cells.leg_distance[legs]
    return float(np.clip(np.median(costs) / leg_cost / USUAL_STRETCH, 1, MOST_STRETCH)) if len(legs) else 1.0


def _start_weights(chain: Chain, geography: Geography, leg_cost: float) -> Floats:
    """From the problem's own scales, so that no choice of units matters. Steering soon corrects the factors."""
    vehicles = max(chain.best.standing.value[terms.VEHICLES], 1)
    route_cost = max(rank_of(chain).cost / vehicles, leg_cost)
    stop_cost = rank_of(chain).cost / max(chain.draft.problem.stops, 1)
    weights = np.full(terms.TERMS, leg_cost)
    weights[terms.VEHICLES] = route_cost
    weights[terms.MOVED] = 30 * leg_cost
    # The more routes there are, the less a stop that moves changes their deviation.
    weights[terms.BALANCE] = leg_cost * max(vehicles / 6, 1)
    weights[terms.OVERLOAD] = max(10 * leg_cost, stop_cost) / terms.GRAINS_PER_ORDER
    weights[terms.OVERTIME] = 5 * leg_cost / geography.duration
    weights[terms.OVERRANGE] = 5 * leg_cost / geography.distance
    weights[terms.FORBIDDEN] = 3 * route_cost
    return weights
