"""The calls on days, through real gateways. What an update means is tested with the engine."""

import asyncio
import itertools
import json

import pytest

import haiso
from haiso import v1
from haiso.calls import days as work
from haiso.json_mapping import to_dict
from tests.gateway.harness import SMALL, http, open_http, run_gateway
from tests.jobs.support import claimed
from tests.osrm.stand_in import in_a_row, seconds, stand_in
from tests.service import small_problem, wait_for

KEYS = {name: f"{name}-0123456789abcdef" for name in ("ann", "bob")}
ROUTE = v1.Plan(routes=[{"vehicle": "van", "steps": [{"stop": "a"}]}])
SHORT = v1.Options(iterations=500)


def code_of(call, *arguments, **keywords):
    with pytest.raises(haiso.ServiceError) as caught:
        call(*arguments, **keywords)
    return caught.value.code


def adding(name, location="shop", must_fit=False, **fields):
    return v1.Update(add={"stops": [v1.Stop(id=name, location=location, **fields)], "must_fit": must_fit})


def steps(day):
    return [step for route in day.plan.routes for step in route.steps]


@pytest.fixture
def client(gateway):
    with haiso.Client(gateway.address) as opened:
        yield opened


@pytest.fixture(scope="module")
def roads():
    with stand_in() as server:
        yield server


@pytest.fixture(scope="module")
def second(idle_broker, roads):
    keys = ",".join(map("=".join, KEYS.items()))
    with run_gateway(idle_broker, "--max-days=2", "--osrm", roads.url, HAISO_API_KEYS=keys) as running:
        yield running


def test_a_day_is_scored_as_by_evaluate_and_each_revision_comes_back_whole(client):
    first = client.create_day(SMALL, ROUTE)
    assert (first.revision, first.name, first.plan.routes) == (1, "配送", haiso.evaluate(SMALL, ROUTE).routes)
    mended = v1.Problem()
    mended.CopyFrom(SMALL)
    mended.name, mended.travel[0].matrix.durations_s[1] = "mended", 900
    changes = adding("b"), v1.Update(problem=mended), v1.Update(restore={"revision": 1})
    revisions = [first, *(client.update_day(first.id, [change]) for change in changes)]
    assert [client.get_day(first.id, revision=number + 1) for number in range(4)] == revisions
    assert [(day.name, len(steps(day)), day.problem.travel[0].matrix.durations_s[1]) for day in revisions] == [
        ("配送", 1, 600),
        ("配送", 2, 600),
        ("mended", 2, 900),
        ("配送", 1, 600),
    ]
    assert [event.day for event in itertools.islice(client.watch_day(first.id, 1), 3)] == revisions[1:]


def test_a_refused_request_names_its_cause_and_changes_nothing(client):
    day = client.create_day(SMALL)
    for updates, field in [
        ([adding("b"), v1.Update(done={"stop": "nobody", "start_s": 60})], "updates[1].done.stop"),
        ([v1.Update(restore={"revision": 7})], "updates[0].restore.revision"),
        ([v1.Update(restore={"revision": 1})] * 11, "updates"),
        ([], "updates"),
    ]:
        with pytest.raises(haiso.InvalidInputError) as caught:
            client.update_day(day.id, updates, request_id="again")
        assert caught.value.faults[0].field == field
    unfit = adding("b", must_fit=True, skills=["crane"])
    assert code_of(client.update_day, day.id, [unfit]) == "FAILED_PRECONDITION"
    assert code_of(client.update_day, day.id, [adding("b")], revision=2) == "ABORTED"
    with pytest.raises(haiso.InvalidInputError, match=r"options\.time_limit_s"):
        client.plan_day(day.id, v1.Options(time_limit_s=-1))
    assert client.get_day(day.id) == day
    changed = client.update_day(day.id, [adding("b")], request_id="again", revision=1)
    client.update_day(day.id, [adding("c")])
    assert client.update_day(day.id, [adding("b")], request_id="again", revision=1) == changed
    assert code_of(client.update_day, day.id, [adding("d")], request_id="again") == "ALREADY_EXISTS"


def test_every_route_works_over_http(gateway):
    day = http("POST", f"{gateway.http}/v1/days", {"request_id": "http", "problem": to_dict(SMALL)}).json["day"]
    url, update = f"{gateway.http}/v1/days/{day['id']}", {"updates": [to_dict(adding("b"))], "revision": 1}
    with open_http("GET", f"{url}/events?omit_content=true") as events:
        assert http("POST", f"{url}/update", update | {"omit_day": True}).json == {"revision": 2}
        lines = [events.readline().decode() for _ in range(6)]
    assert (lines[0], lines[3]) == ("id: 1\n", "id: 2\n")
    assert "plan" not in json.loads(lines[4].removeprefix("data: "))["event"]["day"]
    assert [http("POST", f"{url}/update", update | more).status for more in ({}, {"id": "other"})] == [409, 400]
    quoted = http("POST", f"{url}/quote", {"stop": {"id": "c", "location": "shop"}, "slots": [{"end_s": 60}, {}]}).json
    assert (quoted["revision"], [quote["possible"] for quote in quoted["quotes"]]) == (2, [False, True])
    assert http("GET", f"{url}?revision=1").json == {"day": day}
    assert [each["revision"] for each in http("GET", f"{gateway.http}/v1/days?request_id=http").json["days"]] == [2]
    assert [len(http("GET", f"{url}/report?format=json{more}").json["routes"]) for more in ("", "&revision=1")] == [
        1,
        0,
    ]
    job = http("POST", f"{url}/plan").json["job"]
    assert (job["day"], http("GET", url).json["day"]["job"]) == (day["id"], job["id"])
    assert [http("POST", f"{url}/plan").json["code"], http("DELETE", url).json["code"]] == [9, 9]
    http("POST", f"{gateway.http}/v1/jobs/{job['id']}/cancel")
    assert [http(verb, url).status for verb in ("DELETE", "GET")] == [200, 404]


def test_a_caller_reaches_only_its_own_days_and_may_have_only_so_many(second):
    with (
        haiso.Client(second.address, api_key=KEYS["ann"]) as ann,
        haiso.Client(second.address, api_key=KEYS["bob"]) as bob,
    ):
        day, other = ann.create_day(SMALL, request_id="monday"), ann.create_day(SMALL)
        assert code_of(ann.create_day, SMALL) == "RESOURCE_EXHAUSTED"
        calls = [bob.get_day, bob.delete_day, bob.plan_day, lambda id: next(bob.watch_day(id))]
        calls += [lambda id: bob.update_day(id, [adding("b")]), lambda id: bob.quote_stop(id, SMALL.stops[0])]
        assert {code_of(call, day.id) for call in calls} == {"NOT_FOUND"}
        report = http(
            "GET", f"{second.http}/v1/days/{day.id}/report", headers={"Authorization": f"Bearer {KEYS['bob']}"}
        )
        assert (report.status, bob.find_day("monday"), day.id in [each.id for each in bob.days()]) == (404, None, False)
        assert [each.id for each in ann.days(newest_first=True)] == [other.id, day.id]
    assert second.metric("haiso_day_revisions_total", cause="create") >= 2
    wait_for(lambda: second.metric("haiso_days") >= 2 and second.metric("haiso_days_bytes"))


def test_road_times_are_kept_so_that_only_a_new_location_asks_osrm(second, roads):
    problem = in_a_row(4)
    *places, new = problem.locations
    new = v1.Location(id=new.id, lat=new.lat, lon=new.lon)
    del problem.locations[-1], problem.stops[:]
    roads.snaps |= {2: 900, 3: 800}
    with haiso.Client(second.address, api_key=KEYS["bob"]) as client:
        day = client.create_day(problem)
        asked = len(roads.requests)
        day = client.update_day(day.id, [adding("near", places[2].id)])
        assert (len(roads.requests), steps(day)[0].leg_driving_s) == (asked, seconds(0, 2))
        far = v1.Update(add={"stops": [{"id": "far", "location": new.id}], "locations": [new]})
        assert "800 m from" in str(client.update_day(day.id, [far]).plan.warnings)
        asked = len(roads.requests)
        day = client.update_day(day.id, [v1.Update(restore={"revision": 2})])
        assert (len(roads.requests), steps(day)[0].leg_driving_s) == (asked, seconds(0, 2))
    assert day.problem.travel == problem.travel
    assert [sum(f"{metres} m from" in each for each in day.plan.warnings) for metres in (900, 800)] == [1, 0]


def test_a_job_takes_over_the_reports_that_came_while_it_ran_and_gives_its_best_when_cancelled(service):
    with haiso.Client(service.address) as client:
        day = client.create_day(small_problem())
        job = client.plan_day(day.id, v1.Options(iterations=10**10), request_id=day.id)
        wait_for(lambda: client.get(job.id).plan.routes)
        assert client.update_day(day.id, [adding("late", "L1")], omit_day=True).revision == 2
        ended = client.cancel(job.id)
        assert client.plan_day(day.id, v1.Options(iterations=10**10), request_id=day.id) == ended
        client.delete(job.id)
        day = client.get_day(day.id)
    assert (day.revision, day.job, len(steps(day)), list(day.plan.unassigned)) == (3, "", 9, [])


async def test_a_plan_that_the_day_cannot_take_says_so_wherever_it_is_seen(store, start):
    gateway = await asyncio.to_thread(lambda: start("gateway").ready())
    async with haiso.AsyncClient(gateway.address) as client:
        problem = v1.Problem()
        problem.CopyFrom(SMALL)
        problem.vehicles[0].max_stops = 1
        day = await client.create_day(problem)
        job = await client.plan_day(day.id, SHORT)
        await client.update_day(day.id, [adding("takes the only place")])
        async with claimed(store) as claim:
            await claim.succeed(v1.Job(plan=haiso.evaluate(problem, ROUTE)))
        seen = [
            [event async for event in client.watch(job.id)][-1].job,
            await client.get(job.id),
            await client.cancel(job.id),
        ]
        day = await client.get_day(day.id)
    assert (day.revision, [step.stop for step in steps(day)]) == (2, ["takes the only place"])
    assert seen[0] == seen[1] == seen[2] and "keeps its own plan" in seen[0].plan.warnings[-1]
    assert gateway.metric("haiso_day_dropped_plans_total") == 1


def test_a_rule_that_a_newer_gateway_stored_is_not_passed_over():
    _, content = work.create(v1.CreateDayRequest(problem=SMALL), None)
    newer = {**content, "problem": content["problem"] + b"\xf8\x06\x01"}
    assert work.job_problem(content, SHORT)
    with pytest.raises(work.NewerDayError):
        work.update(newer, v1.UpdateDayRequest(updates=[adding("b")]), {}, None)
