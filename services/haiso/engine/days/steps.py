"""Small questions about a route's message, and small changes to it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from haiso import v1
from haiso.engine.days.state import copied

Task = tuple[str, str, str, str]


def task_of(step: v1.Step) -> Task:
    """What a step does, whenever that is."""
    return step.stop, step.reload, step.break_id, step.collect


def order_of(step: v1.Step) -> str:
    """The id of the stop that a step calls at or collects for, if any."""
    return step.stop or step.collect


def orders_in(route: v1.Route) -> set[str]:
    """Each stop that the route names."""
    return {*(step.stop or step.collect for step in route.steps), *route.on_board} - {""}


def calls(steps: Iterable[v1.Step]) -> list[v1.Step]:
    """The steps that have a place."""
    return [step for step in steps if not step.break_id]


def ahead(route: v1.Route) -> list[v1.Step]:
    """The steps that are still to do."""
    return list(route.steps[route.done :])


def past(route: v1.Route) -> list[v1.Step]:
    """The steps that are done."""
    return list(route.steps[: route.done])


def has_left(route: v1.Route, now_s: int | None) -> bool:
    """A route with no times has not, and nor has one that stopped before it left."""
    is_timed = bool(route.departure_s or route.return_s or route.done or route.on_board)
    return now_s is not None and is_timed and route.departure_s <= now_s


def set_steps(route: v1.Route, done: Iterable[v1.Step], to_do: Iterable[v1.Step]) -> None:
    """Replace its steps, which may be among the new ones."""
    first, second = list(map(copied, done)), list(map(copied, to_do))
    del route.steps[:]
    route.steps.extend([*first, *second])
    route.done = len(first)


def less(steps: Iterable[v1.Step], taken: Iterable[v1.Step]) -> Iterator[v1.Step]:
    """Each step that is taken accounts for the first with its task."""
    counts = Counter(map(task_of, taken))
    for step in steps:
        counts[task_of(step)] -= 1
        if counts[task_of(step)] < 0:
            yield step


def untimed(step: v1.Step) -> v1.Step:
    """The same task, still to do."""
    kind = step.WhichOneof("kind") or "stop"
    return v1.Step(**{kind: getattr(step, kind)}, location=step.location)


def unload(route: v1.Route, stops: set[str]) -> None:
    """Take these stops out of its `on_board`."""
    route.on_board[:] = [stop for stop in route.on_board if stop not in stops]


def stay_if_idle(route: v1.Route, now_s: int) -> None:
    """A vehicle that was to leave at this very instant stays, if it has lost its last stop."""
    if route.departure_s == now_s and not (route.done or route.stopped or any(step.stop for step in route.steps)):
        route.departure_s = route.return_s = 0
        del route.on_board[:]
        if route.position.time_s > now_s:
            route.ClearField("position")
