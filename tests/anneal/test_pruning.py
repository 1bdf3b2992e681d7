"""The shortcuts that only a large problem takes, forced on in small ones."""

import math
from unittest import mock

import numba
import numpy as np
import pytest
from hypothesis import assume, given, note

from haiso import json_mapping
from haiso.engine.translate import to_model
from solver_core.anneal import Annealing
from solver_core.anneal.moves.offers import offer_vector
from solver_core.anneal.moves.transaction import begin, claim, remeasure, undo
from solver_core.anneal.route.editing import insert, refresh
from solver_core.anneal.route.estimate.bound import least_prices, seek
from solver_core.anneal.route.estimate.insertion import LATENESS, PRICES, single
from solver_core.anneal.route.measure import EXACT
from solver_core.anneal.tables import encode
from solver_core.anneal.tables.terms import OVERTIME
from solver_core.native import jit, lanes
from solver_core.native.structs import by_reference
from solver_core.search import Budget
from tests.anneal.test_kernels import check_account
from tests.enumeration import best_plan
from tests.strategies import examples, problems

pruned = mock.patch.object(encode, "FEW_STOPS", 0)


@numba.njit(**jit._OPTIONS)
def try_everywhere(state, number, stop, found):
    """By position: the bound, the price, the lateness that `fit` expects, and the overtime that there is."""
    draft = by_reference(state)
    problem, pricing, route = draft.problem, draft.pricing, draft.routes[number]
    pricing.insertion.stop, pricing.insertion.keeps_rules, pricing.insertion.aspiration_share = stop, False, 1.0
    draft.choice.added = math.inf
    for position in range(route.size + 1):
        single(pricing.insertion, stop)
        bound = least_prices(problem, draft.cells, route, pricing, seek(problem, pricing, stop), position, math.inf)
        pricing.insertion.noting, pricing.notes[LATENESS, 0] = True, 0
        offer_vector(draft, route, 0.0, position, 1)
        found[position, 0], found[position, 1] = lanes.lowest(bound, 1)[0], pricing.notes[PRICES, 0]
        found[position, 2] = pricing.notes[LATENESS, 0]
        begin(draft)
        insert(problem, draft.cells, claim(draft, number), position, stop)
        refresh(problem, draft.cells, route)
        remeasure(draft, route, EXACT)
        found[position, 3] = route.figures.excess[OVERTIME]
        undo(draft)


def insertions(problem):
    """Each plain stop of a valid plan, tried at each position of each other route that is in use."""
    del problem.initial_routes[:]
    note(json_mapping.dumps(problem))
    with pruned:
        search = Annealing(to_model(problem), Budget(iterations=50))
    list(search)
    team = search._team
    team.restart(team.leader().best.plan)
    draft = team.leader().draft
    draft.pricing.weights.of[:] = 1
    plain = [
        stop for stop, each in enumerate(problem.stops) if not (each.release_s or draft.problem.nodes[stop].boards)
    ]
    for number in draft.fleet.used[: draft.counts.used].tolist():
        for stop in (stop for stop in plain if draft.route_of[stop] != number):
            found = np.zeros((draft.routes[number]["size"] + 1, 4))
            try_everywhere(draft, number, stop, found)
            yield from found.tolist()


@examples(150)
@given(problems(most_stops=12))
def test_with_pruning_the_searchs_account_is_the_scorers(problem):
    del problem.initial_routes[:]
    note(json_mapping.dumps(problem))
    with pruned:
        check_account(problem, Budget(iterations=300))


@examples(60)
@given(problems(enumerable=True))
def test_with_pruning_as_many_required_stops_are_served_as_by_enumeration(problem):
    del problem.initial_routes[:]
    note(json_mapping.dumps(problem))
    with pruned:
        found = check_account(problem, Budget(iterations=5000))
    assert found.rank.unserved == best_plan(to_model(problem)).rank.unserved


@pytest.mark.tools
@examples(300)
@given(problems(most_stops=12))
def test_a_bound_is_never_above_its_price(problem):
    found = list(insertions(problem))
    assume(any(math.isfinite(bound) for bound, *_ in found))
    for bound, price, *_ in found:
        assert bound <= price or bound == pytest.approx(price, rel=1e-4, abs=1e-3)


@pytest.mark.tools
@examples(300)
@given(problems(most_stops=12))
def test_fit_says_exactly_whether_a_visit_keeps_the_windows_breaks_and_shift(problem):
    problem.ClearField("aspirations")
    problem.no_waiting = False
    for travel in problem.travel:
        travel.ClearField("traffic")
    for vehicle in problem.vehicles:
        for other_rule in ("rests", "max_duration_s", "max_driving_s"):
            vehicle.ClearField(other_rule)
    places = [stop.location for stop in problem.stops]
    for stop in (stop for stop in problem.stops if places.count(stop.location) > 1):
        stop.setup_s = 0  # A change in the next stop's set-up is only estimated.
    assume(any(stop.windows for stop in problem.stops))
    found = list(insertions(problem))
    assume(found)
    for *_, lateness, overtime in found:
        assert (lateness > 0) == (overtime > 0)
