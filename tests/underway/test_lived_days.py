"""A working day of each trade, lived through by updates alone, with searches running meanwhile."""

import random

import pytest

from benchmarks.days import make_day
from haiso import v1
from haiso.engine import days
from tests.builders import HOUR, MINUTE, solve
from tests.underway.test_whole_days import orders_of, without
from tests.underway.updating import check

TICK_S = 50 * MINUTE


class World:
    """Drivers keep near to the plan, and tell of each call in their own time."""

    def __init__(self, seed):
        self._chance = random.Random(seed)
        self._due_s = {}  # when each driver was first told to be at the next stop
        self.calls = []  # what really happened: stop, vehicle, copy, start and whether it failed

    def reports(self, state, now_s):
        """Of the calls that are due by now, shuffled."""
        chance, found = self._chance, []
        retried = {call[0] for call in self.calls}
        for route in (each for each in state.plan.routes if not each.stopped):
            as_driven = route.tracking.timetable.steps or route.steps[route.done :]  # Silence delays no driver.
            stops, behind_s, lost = [step for step in as_driven if step.stop], 0, set()
            for step in stops[:1]:
                key = route.vehicle, route.copy, route.done, step.stop
                behind_s = self._due_s.setdefault(key, step.start_s) - step.start_s
            for step in stops:
                behind_s += chance.randint(0, 90)
                if (start_s := step.start_s + behind_s) > now_s:
                    break
                if step.stop in lost:
                    continue
                fails = step.stop not in retried and len(self.calls) % 7 == 3
                self.calls.append((step.stop, route.vehicle, route.copy, start_s, fails))
                lost |= {each.delivery for each in state.problem.shipments if fails and each.pickup == step.stop}
                who = {"stop": step.stop, "vehicle": route.vehicle, "copy": route.copy}
                retry = [{"start_s": now_s + HOUR, "end_s": now_s + 4 * HOUR}] * chance.randint(0, 1)
                report = (
                    {"failed": {**who, "time_s": start_s, "windows": retry}}
                    if fails
                    else {"done": {**who, "start_s": start_s}}
                )
                found.append(v1.Update(**report))
        chance.shuffle(found)
        return found


def calls_in(plan):
    done = ((route, step) for route in plan.routes for step in route.steps[: route.done] if step.stop)
    return [(step.stop, route.vehicle, route.copy, step.start_s, step.failed) for route, step in done]


@pytest.mark.parametrize("trade", ["parcels", "stores", "visits", "couriers", "hauls"])
def test_the_day_ends_with_every_call_as_it_happened(trade):
    whole, world, chance = make_day(trade, 20, 4), World(trade), random.Random(trade)
    whole.vehicles[0].count += 4
    to_come = chance.sample(orders_of(whole), 3)
    state = days.create(morning := without(whole, to_come), solve(morning, 300))
    adopted, now_s = 0, min(route.departure_s for route in state.plan.routes)
    for tick in range(24):
        now_s += TICK_S
        reports = world.reports(state, now_s)
        for report in reports[2:]:
            state = days.apply(state, [report])
        news = [v1.Update(now={"time_s": now_s})]
        if to_come:
            order = to_come.pop()
            stops, shipments = (
                [s for s in whole.stops if s.id in order],
                [s for s in whole.shipments if s.pickup in order],
            )
            news.append(v1.Update(add={"stops": stops, "shipments": shipments}))
        if tick == 2:
            busiest = max(state.plan.routes, key=lambda route: len(route.steps) - route.done)
            news.append(v1.Update(broken={"vehicle": busiest.vehicle, "copy": busiest.copy}))
        began = state = days.apply(state, news)
        job = None if tick % 3 != 2 else solve(days.job_problem(began), 100)
        state = days.apply(state, [*reports[:2], v1.Update(now={"time_s": now_s + 20})])
        if job and not isinstance(result := days.adopt(began, state, job), str):
            state, adopted = result, adopted + 1
        check(state)
        assert sorted(calls_in(state.plan)) == sorted(world.calls)
        if not any(step.stop for route in state.plan.routes for step in route.steps[route.done :]) and tick > 4:
            break
    else:
        pytest.fail("the day never ends")
    served = [call[0] for call in world.calls if not call[-1]]
    assert adopted and any(call[-1] for call in world.calls)
    assert len(served) == len(set(served)) > len(whole.stops) / 3
