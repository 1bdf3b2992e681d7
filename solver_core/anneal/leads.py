"""Choosing a place by measuring: positions are tried in the order of their estimates, across all routes."""

import math

from solver_core.anneal import lanes
from solver_core.anneal.dice import chance
from solver_core.anneal.estimate import position_estimates, route_estimate
from solver_core.anneal.state import UNASSIGNED, Chain, Lead
from solver_core.anneal.tables import FEW_STOPS
from solver_core.anneal.trial import try_position
from solver_core.jit import inline, jit

# Estimates err low, so without a limit a problem with many rules would measure nearly every position. The limit is
# higher while no place has been found, and higher still for a first plan, which should leave no stop out.
TRIALS, TRIALS_TO_FIND, TRIALS_TO_START = 10, 30, 200


@jit
def follow_leads(chain: Chain, stop: int, candidates: int, persistent: bool) -> None:
    """Improve the choice with the positions in the first so many of `chain.candidates`."""
    choice, leads = chain.choice, chain.leads
    count = _gather(chain, stop, candidates)
    chain.move.trials = 0
    while count and chain.move.trials < _most_trials(chain, persistent):
        best = 0
        for index in range(1, count):
            if leads[index].estimate < leads[best].estimate:
                best = index
        if leads[best].estimate >= choice.added:
            return
        _follow(chain, leads[best], stop)
    for index in range(count):
        if chain.routes[leads[index].route].stops == 0 and leads[index].estimate < choice.added:
            _follow(chain, leads[index], stop)


@inline
def _most_trials(chain: Chain, persistent: bool) -> int:
    if chain.problem.stops < FEW_STOPS:
        return TRIALS_TO_START
    if chain.choice.route != UNASSIGNED:
        return TRIALS
    return TRIALS_TO_START if persistent else TRIALS_TO_FIND


@inline
def _gather(chain: Chain, stop: int, candidates: int) -> int:
    count = 0
    for index in range(candidates):
        route = chain.routes[chain.candidates[index]]
        base = route_estimate(chain, route, stop)
        if base >= chain.choice.added:
            continue
        for first in range(route.locked, route.size + 1, lanes.WIDTH - 1):
            lead = chain.leads[count]
            lead.route, lead.first, lead.base = chain.candidates[index], first, base
            lead.open_lanes = lanes.first(route.size + 1 - first)
            _advance(chain, lead, stop)
            count += int(lead.estimate < math.inf)
    return count


@jit
def _follow(chain: Chain, lead: Lead, stop: int) -> None:
    """Measure the lead's best position, or now and then overlook it."""
    if not chance(chain, chain.move.blink):
        try_position(chain, lead.route, lead.first + lead.lane, stop, lead.base, lead.estimate)
    lead.open_lanes ^= 1 << lead.lane
    _advance(chain, lead, stop)


@jit
def _advance(chain: Chain, lead: Lead, stop: int) -> None:
    """Point the lead at its best open position. Its estimate is infinite if none could improve the choice."""
    route = chain.routes[lead.route]
    added = position_estimates(chain, route, stop, route.start + lead.first) + lead.base
    lead.open_lanes &= lanes.below(added, chain.choice.added)
    lead.estimate = math.inf
    if lead.open_lanes:
        lead.estimate, lead.lane = lanes.lowest(added, lead.open_lanes)
