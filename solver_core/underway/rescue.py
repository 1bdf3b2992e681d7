"""A search collects a stopped vehicle's goods order by order, and may go back for more where that costs it nothing."""

import dataclasses
from collections.abc import Callable, Iterator

from solver_core.editing.repair import completed
from solver_core.model import Route, StepKind
from solver_core.ranking import Rank
from solver_core.scoring import Score
from solver_core.scoring.plan import combine
from solver_core.underway.present import Present
from solver_core.underway.remaining import Remaining


def with_collects_gathered(
    present: Present, remaining: Remaining, score: Score, rank: Callable[[Score], Rank]
) -> Score:
    """Each rescuer takes at its first visit all that it takes at one place, unless more than the cost suffers."""
    for number in range(len(score.routes)) if present.goods_at else ():
        for place in sorted(set(present.goods_at.values())):
            for route in _gathered(present, remaining, score.routes[number].journey.route, place):
                routes = [*score.routes[:number], completed(remaining.problem, route), *score.routes[number + 1 :]]
                tried = combine(remaining.problem, routes)
                if _but_cost(rank(tried)) <= _but_cost(rank(score)):
                    score = tried
    return score


def _gathered(present: Present, remaining: Remaining, route: Route, place: int) -> Iterator[Route]:
    """The route with its collects at this place in a row, if they are not. The visit may be the one under way."""
    stops, calls, member = remaining.problem.stops, remaining.calls, remaining.members[route.vehicle]
    steps = [step for step in route.steps[route.locked :] if not step.is_pause]
    own = [
        step
        for step in steps
        if step.kind is StepKind.STOP
        and calls[step.target].kind is StepKind.COLLECT
        and stops[step.target].location == place
    ]
    standing = present.standings.get(member)
    settled = (
        [step.kind for step in standing.steps if not step.is_pause] if standing and standing.place == place else []
    )
    first = 0 if not own or settled[-1:] == [StepKind.COLLECT] else steps.index(own[0])
    if steps[first : first + len(own)] != own:
        others = [step for step in steps[first:] if step not in own]
        yield dataclasses.replace(route, steps=(*route.steps[: route.locked], *steps[:first], *own, *others))


def _but_cost(rank: Rank) -> Rank:
    return rank._replace(cost=0, duration=0)
