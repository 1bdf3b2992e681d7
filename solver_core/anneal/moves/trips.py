"""Keeping a route's reloads where they are of use, and changing where its trips divide."""

import math

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.moves.transaction import claim
from solver_core.anneal.route.editing import cut, insert, position_of
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.loads import collects
from solver_core.anneal.route.state import Route
from solver_core.anneal.route.visits import is_joint, trip_release
from solver_core.native.dice import chance, pick
from solver_core.native.jit import inline, jit, wide


@jit
def redivide(draft: Draft, seed: int) -> None:
    """Split the seed's trip beside it, or join it to the next, or both, which moves the reload or its place."""
    problem, cells, dice = draft.problem, draft.cells, draft.dice
    number = draft.route_of[seed]
    route = draft.routes[number]
    after = position_of(cells, route, seed) - pick(dice, 2)
    if after < route.locked or problem.kinds[route.kind].reloads == 0 or is_joint(problem, cells, route.start + after):
        return
    claim(draft, number)
    step = 1 if chance(dice, 0.5) else -1
    position = after + (step > 0)
    while cells.node[route.start + position] < problem.stops:
        position += step
    joins = route.locked < position <= route.size and chance(dice, 0.7)
    if joins:
        cut(problem, cells, route, position, 1)
        after -= position <= after
    crowded = route.size - route.locked > 2 * route.stops
    if not crowded and (not joins or chance(dice, 0.7)):
        places = cells.place[route.start + after], cells.place[route.start + after + 1]
        insert(problem, cells, route, after, reload_between(draft, route, places[0], places[1]))


@jit
def reload_between(draft: Draft, route: Route, origin: int, destination: int) -> int:
    """The vehicle's reload that is least out of the way between two places; now and then any of them."""
    problem = draft.problem
    kind = problem.kinds[route.kind]
    if kind.reloads == 1:
        return wide(problem.reloads[kind.first_reload])
    if chance(draft.dice, draft.move.blink):
        return wide(problem.reloads[kind.first_reload + pick(draft.dice, kind.reloads)])
    shortest, nearest = math.inf, 0
    for index in range(kind.first_reload, kind.first_reload + kind.reloads):
        place = problem.nodes[problem.reloads[index]].place
        duration = (
            leg(problem.roads, kind.profile, origin, place)[0] + leg(problem.roads, kind.profile, place, destination)[0]
        )
        if duration < shortest:
            shortest, nearest = duration, problem.reloads[index]
    return nearest


@jit
def drop_needless_reloads(draft: Draft, route: Route) -> None:
    """Take out each reload that does not stand between two stops, and serves no other purpose."""
    node, stops = draft.cells.node, draft.problem.stops
    for position in range(route.size, route.locked, -1):
        cell = route.start + position
        is_spare = node[cell] >= stops and max(node[cell - 1], node[cell + 1]) >= stops
        if is_spare and not (0 < route.size - route.locked <= 3 * route.stops and _has_purpose(draft, route, position)):
            cut(draft.problem, draft.cells, route, position, 1)


@inline
def _has_purpose(draft: Draft, route: Route, position: int) -> bool:
    """It unloads at the end, ends a trip under way, lets the vehicle leave before its goods, or is the better road."""
    problem, cells = draft.problem, draft.cells
    kind, cell = problem.kinds[route.kind], route.start + position
    if position == route.size and kind.unloads and collects(problem, cells, route, position - 1):
        return True
    if position == 1 and kind.past.has_left and cells.node[cell + 1] < problem.stops:
        return True
    if position == 1:
        release, elsewhere = trip_release(problem, cells, cell), cells.place[cell] != cells.place[route.start]
        if release > kind.latest_departure or (elsewhere and release > kind.shift_start and chance(draft.dice, 0.8)):
            return True
    duration, distance = leg(problem.roads, kind.profile, cells.place[cell - 1], cells.place[cell + 1])
    through = cells.free_duration[cell - 1] + problem.nodes[cells.node[cell]].service + cells.free_duration[cell]
    # Rounding alone can gain 1.
    is_shorter = through + 1 < duration or cells.leg_distance[cell - 1] + cells.leg_distance[cell] + 1 < distance
    return bool(is_shorter and chance(draft.dice, 0.9))
