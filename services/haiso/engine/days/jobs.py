"""A day's job: the problem that it is given, and what becomes of its plan."""

from collections import Counter
from collections.abc import Iterable

from haiso import v1
from haiso.engine.days import timetable
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft
from haiso.engine.days.figures import finished
from haiso.engine.days.grafting import Graft, servers
from haiso.engine.days.state import Resolve, State, copied, without_osrm
from haiso.engine.days.steps import ahead
from solver_core.scoring.wording import names

_KEPT = "The day changed while this plan was made, and keeps its own plan: after those updates, this one would"


def job_problem(state: State) -> v1.Problem:
    """It starts from the present routes."""
    return for_a_job(state.problem, [*v1.sent_back(state.plan), *state.problem.amendments.idle])


def for_a_job(day: v1.Problem, routes: Iterable[v1.InitialRoute]) -> v1.Problem:
    """On a day under way it aspires to move no stop, unless the day says otherwise."""
    problem = copied(day)
    problem.initial_routes.extend(routes)
    problem.ClearField("amendments")
    if problem.HasField("now_s") and problem.initial_routes and not problem.aspirations.HasField("stops_moved"):
        problem.aspirations.stops_moved.ideal_max = 0
    return problem


def adopt(began: State, present: State, plan: v1.Plan, *, resolve: Resolve = without_osrm) -> State | str:
    """The plan of a job that `began` from one state, as the state after the `present` one. Or else why it cannot be."""
    if began == present:
        return State(_with_idle_vehicles(present, plan), copied(plan))
    draft = Draft(present, resolve)
    was, now = servers(began.plan.routes), servers(present.plan.routes)
    # Updates have put these elsewhere. A breakdown has not: it leaves open who should take over.
    moved = {stop for stop in draft.catalogue.stops if was.get(stop) != now.get(stop)}
    moved = {stop for stop in moved if stop in now or not draft.route(was[stop]).stopped}
    moved = {end for stop in moved for end in draft.catalogue.ends(stop)}
    graft, by_hand = Graft(draft), [draft.routes[member] for member in _reordered(began.plan, present.plan)]
    graft.take(_keeping(plan, by_hand), moved - servers(by_hand).keys(), servers(plan.routes))
    dropped = (each for each in plan.unassigned if each.stop not in moved)
    graft.give_reasons([*present.plan.unassigned, *dropped])
    lost = [stop for stop in graft.find_homes(fixed=moved & was.keys()) if stop in now]
    delays = {(route.vehicle, route.copy): route.tracking.late_s for route in began.plan.routes}
    for member, route in draft.routes.items():
        if route.tracking.late_s == delays.get(member, 0) and route.steps:
            timetable.start_anew(route)
    merged = finished(draft)
    if lost:
        return f"{_KEPT} leave out {names(lost)}."
    if broken := _broken_anew(merged.plan, present.plan, plan):
        return f"{_KEPT} break a rule. {broken[0].detail}"
    if graft.moves_goods and _rank(merged.plan) > _rank(present.plan):
        return f"{_KEPT} need goods on other vehicles than those that have left with them."
    merged.plan.summary.iterations, merged.plan.summary.elapsed_s = plan.summary.iterations, plan.summary.elapsed_s
    return merged


def _with_idle_vehicles(present: State, plan: v1.Plan) -> v1.Problem:
    """The problem remembers each vehicle that is held back, and that the plan does not use."""
    problem, used = copied(present.problem), {(route.vehicle, route.copy) for route in plan.routes}
    held = [
        v1.InitialRoute(vehicle=each.vehicle, copy=each.copy, position=each.position)
        for each in (*present.problem.amendments.idle, *v1.sent_back(present.plan))
        if each.HasField("position") and (each.vehicle, each.copy) not in used
    ]
    if held or problem.amendments.idle:
        del problem.amendments.idle[:]
        problem.amendments.idle.extend(held)
    return problem


def _reordered(began: v1.Plan, present: v1.Plan) -> list[Member]:
    """The vehicles whose stops were put in another order by hand."""
    turns = {(each.vehicle, each.copy, step.stop): n for each in began.routes for n, step in enumerate(each.steps)}
    found = []
    for route in present.routes:
        retried = {step.stop for step in route.steps if step.failed}
        stops = ((route.vehicle, route.copy, step.stop) for step in ahead(route) if step.stop not in {"", *retried})
        if (numbers := [turns[each] for each in stops if each in turns]) != sorted(numbers):
            found.append((route.vehicle, route.copy))
    return found


def _keeping(plan: v1.Plan, routes: list[v1.Route]) -> v1.Plan:
    """The plan with these routes in place of its own for their vehicles."""
    stops, members = servers(routes), {(route.vehicle, route.copy) for route in routes}
    others = (route for route in plan.routes if (route.vehicle, route.copy) not in members)
    kept = v1.Plan(routes=routes)
    for route in others:
        steps = (step for step in route.steps if step.failed or (step.stop or step.collect) not in stops)
        kept.routes.add(vehicle=route.vehicle, copy=route.copy, steps=steps)
    return kept


def _broken_anew(plan: v1.Plan, *others: v1.Plan) -> list[v1.Violation]:
    def key(violation: v1.Violation) -> tuple[int, str, int, str]:
        return violation.rule, violation.vehicle, violation.copy, violation.stop

    new = Counter(map(key, plan.violations))
    for other in others:
        new -= Counter(map(key, other.violations))
    return [violation for violation in plan.violations if key(violation) in new]


def _rank(plan: v1.Plan) -> tuple[int, int, float]:
    return len(plan.violations), len(plan.unassigned), plan.summary.cost
