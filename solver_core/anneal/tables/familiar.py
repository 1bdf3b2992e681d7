"""Giving routes to the vehicles that know them."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence

from solver_core.model import Member, Route, StepKind


def with_familiar_vehicles(
    routes: Sequence[Route], starts: Mapping[Member, Route], kinds: Sequence[Sequence[Member]]
) -> list[Route]:
    """Deal the unlocked routes among vehicles of their kind, so that each keeps most of the stops that it had."""
    kind_of = {member: kind for kind, members in enumerate(kinds) for member in members}
    had = {step: member for member, start in starts.items() for step in start.steps if step.kind is StepKind.STOP}
    free = {index: route for index, route in enumerate(routes) if not route.locked}
    own = {index: (route.vehicle, route.copy) for index, route in free.items()}
    shared = Counter((index, had[step]) for index, route in free.items() for step in route.steps if step in had)
    taken, dealt = {member for member, start in starts.items() if start.locked}, list(routes)
    # A driver who had work is given a strange route before one who had none is called in.
    working = (
        (index, member) for index in own if index in free for member in (own[index], *starts) if member in starts
    )
    others = ((index, member) for index in own if index in free for member in kinds[kind_of[own[index]]])
    for index, member in itertools.chain((pair for pair, _ in shared.most_common()), working, own.items(), others):
        if index in free and member not in taken and kind_of.get(member) == kind_of[own[index]]:
            dealt[index] = Route(*member, free.pop(index).steps)
            taken.add(member)
    return dealt
