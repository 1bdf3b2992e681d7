"""Each call of the API once, as a check of a deployment.

python -m tests.deploy.calls GRPC_ADDRESS HTTP_URL
"""

import sys
import urllib.request

import grpc

from haiso import Client, v1
from haiso.calls.downloads import MEDIA_TYPES
from haiso.v1.service_pb2_grpc import PlanningServiceStub
from tests.service import fetch, small_problem


def make_every_call(address, http):
    problem, direct = small_problem(), urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with Client(address, retry_s=0) as client, grpc.insecure_channel(address) as channel:
        stub = PlanningServiceStub(channel)
        *_, last = stub.Solve(v1.SolveRequest(request_id="check", problem=problem, options={"iterations": 500}))
        job = client.get(client.find("check").id)
        assert job.plan.routes == last.event.job.plan.routes == client.evaluate(problem, job.plan).routes != []
        for name in MEDIA_TYPES:
            assert stub.RenderPlan(v1.RenderPlanRequest(problem=problem, plan=job.plan, format=name)).file.content
            assert direct.open(f"{http}/v1/jobs/{job.id}/report?format={name}").read()
        lists = stub.RenderPlan(v1.RenderPlanRequest(problem=problem, plan=job.plan, format="xlsx")).file
        assert stub.ReadProblem(v1.ReadProblemRequest(file=lists)).worksheets
        endless = client.submit(problem, v1.Options(iterations=10**10))
        next(event for event in client.watch(endless.id) if event.HasField("progress"))
        assert client.cancel(endless.id).plan.routes
        day = client.create_day(problem, job.plan)
        assert client.quote_stop(day.id, v1.Stop(id="new", location="L1")).quotes[0].possible
        client.update_day(day.id, [v1.Update(add={"stops": [{"id": "new", "location": "L1"}]})])
        *_, last = client.watch(client.plan_day(day.id, v1.Options(iterations=500)).id)
        assert next(client.watch_day(day.id, 2)).day == client.get_day(day.id)
        assert direct.open(f"{http}/v1/days/{day.id}/report?format=xlsx").read()
        for each in list(client.days()):
            client.delete_day(each.id)
        for each in list(client.jobs()):
            client.delete(each.id)
    assert [fetch(http + path)[0] for path in ("/", "/openapi.json", "/metrics", "/readyz")] == [200] * 4


if __name__ == "__main__":
    make_every_call(*sys.argv[1:])
    print("every call was answered")
