"""Breed: each chain mends one child of the pool's plans a round, which takes the best of both its parents."""

from solver_core.anneal.steering.course import Course, Rounds

# A child is mended in so many moves a stop, at this temperature in typical legs. Longer or hotter did no better.
CHILD_MOVES, CHILD_HEAT = 6, 0.05
# It has the moves of at least so many stops, or making it would take longer than mending it.
FEWEST_STOPS = 40


def breed(course: Course) -> Rounds:
    """To the end of the search."""
    chains, begins = course.team.chains, course.fraction
    for loner in course.loners:
        loner.set_mode(loner.mode._replace(temperature=CHILD_HEAT * course.first_cooling.scales.heat))
    while True:
        for index, chain in enumerate(chains):
            course.pool.breed(index, chain, (course.fraction - begins) / (1 - begins))
        yield CHILD_MOVES * max(FEWEST_STOPS, *(chain.draft.counts.seeds for chain in chains))
