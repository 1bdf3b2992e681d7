"""The coolings of a search: one, or with moves to spare a long one and then short ones from the first plan again.

One cooling freezes into one basin, and a slower one finds it only a little deeper. Plans from several are good in
different places.
"""

import math

from solver_core.anneal.chain.state import forget_best
from solver_core.anneal.steering.course import Course, Rounds

# The search's speed is known from the first of these fractions. One that is resumed after the second only cools.
DECIDES_FROM, DECIDES_BY = 0.02, 0.2
# With fewer moves for each stop than these, one cooling does as well.
ENOUGH_TO_BREED = 5000
# The shares of the search for the long cooling and for the short ones. Short ones alone lost on tight capacities.
LONG, SHORT = 0.4, 0.2
# The moves that a short cooling should have for each stop, and how many of them there may be.
SHORT_MOVES, FEWEST, MOST = 400, 5, 16


def cool_and_restart(course: Course) -> Rounds:
    """Fill the pool, or else take the whole search."""
    team, first = course.team, course.first_cooling
    yield from course.run([first], 0, 1, until=DECIDES_FROM)
    span = _short_span(course)
    yield from course.run([first], 0, LONG if span else 1)
    if not first.has_met_all:
        team.restart(team.leader().best.plan)
        yield from course.run([course.new_cooling(team)], course.fraction, 1)
    course.pool.admit(team.leader())
    while len(course.pool.members) == 1 or course.fraction + span / 2 < LONG + SHORT:
        for chain in team.chains:
            forget_best(chain)
        team.restart(course.first_plan)
        coolings = [course.new_cooling(each) for each in course.loners]
        yield from course.run(coolings, course.fraction, course.fraction + span)
        for chain in team.chains:
            course.pool.admit(chain)


def _short_span(course: Course) -> float:
    """The share of the search for each short cooling, or 0. They would find no room, and no smaller fleet."""
    first, chains = course.first_cooling, len(course.team.chains)
    per_stop = chains * course.moves / first.problem.stops
    needs_all = first.problem.uses.small_fleet or first.scales.vehicles_come_first
    if needs_all or course.fraction >= DECIDES_BY or per_stop < ENOUGH_TO_BREED:
        return 0.0
    return SHORT / math.ceil(min(max(SHORT * per_stop // SHORT_MOVES, FEWEST), MOST) / chains)
