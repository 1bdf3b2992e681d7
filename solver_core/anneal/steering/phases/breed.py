"""Breed: each chain mends one child of the pool's plans a round, which takes the best of both its parents."""

from solver_core.anneal.steering.cooling import LEAST_EFFORT
from solver_core.anneal.steering.course import Course, Rounds

# A child is mended in so many moves a stop, at this temperature in typical legs. Longer or hotter did no better.
CHILD_MOVES, CHILD_HEAT = 6, 0.05
# It has the moves of at least so many stops, or making it would take longer than mending it.
FEWEST_STOPS = 40


def breed(course: Course) -> Rounds:
    """To the end of the search."""
    chains, begins, pool, cooling = course.team.chains, course.fraction, course.pool, course.first_cooling
    for loner in course.loners:
        temperature = CHILD_HEAT * cooling.scales.heat * cooling.scales.chill(loner.mode.haste)
        loner.set_mode(loner.mode._replace(temperature=temperature, thorough=False, least_effort=LEAST_EFFORT))
    while True:
        fraction = (course.fraction - begins) / (1 - begins)
        for loner, chain in zip(course.loners, chains, strict=True):
            if fraction and cooling.problem.uses.rewards_padding and pool.would_take(chain):
                loner.straighten(chain.best.plan, cooling.effort)
            if fraction and pool.would_take(chain):
                pool.judge(chain, fraction)
            pool.breed(chain, fraction)
        yield CHILD_MOVES * max(FEWEST_STOPS, *(chain.draft.counts.seeds for chain in chains))
