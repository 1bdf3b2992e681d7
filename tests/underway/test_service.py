"""A day under way through gRPC and HTTP, with a plan's routes sent back as they are."""

import json
import urllib.request

from haiso import Client, json_mapping, v1
from tests.builders import MINUTE, problem, solve

STOPS = {name: {"delivery": {"kg": 3}, "service_s": 5 * MINUTE} for name in "ABC"}


def test_the_service_gives_the_librarys_plan_and_takes_it_back(service):
    day = problem(STOPS, {"count": 2, "capacity": {"kg": 10}})
    request = json_mapping.to_dict(day)
    (route,) = json_mapping.to_dict(solve(day))["routes"]
    request |= {"now_s": 12 * MINUTE, "initial_routes": [route | {"done": 1, "stopped": True}]}
    under_way = json_mapping.parse(json.dumps(request), v1.Problem)
    with Client(service.address) as client:
        plan = client.solve(under_way, v1.Options(iterations=2000, seed=1))
        assert client.evaluate(under_way, plan).routes == plan.routes
    assert plan.routes == solve(under_way).routes and len(plan.changes) == 2

    request["initial_routes"] = json_mapping.to_dict(plan)["routes"]
    call = urllib.request.Request(
        f"{service.http}/v1/evaluate",
        json.dumps({"problem": request}).encode(),
        {"Content-Type": "application/json"},
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(call) as answer:
        assert json.load(answer)["plan"]["routes"] == request["initial_routes"]
