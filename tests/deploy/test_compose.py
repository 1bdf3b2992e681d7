"""The compose file's own commands and variables, run outside a container."""

import json
import subprocess
from dataclasses import replace
from urllib.parse import urlencode

import pytest
import yaml

from haiso import formats
from haiso.v1.plan_pb2 import Options
from haiso.v1.service_pb2 import JOB_STATE_SUCCEEDED
from tests.deploy.containers import DEPLOY, compose_container, compose_services
from tests.service import wait_for
from tests.tools import ROOT, tool

pytestmark = pytest.mark.tools

PROMETHEUS_CONFIG = "/etc/prometheus/prometheus.yml"


def start_prometheus(stack, replicas):
    """With each service's replicas listed, as Docker's DNS would list them."""
    container = compose_container("prometheus")
    config = yaml.safe_load(container.files[PROMETHEUS_CONFIG])
    for job in config["scrape_configs"]:
        [lookup] = job.pop("dns_sd_configs")
        hosts = [host for name in lookup["names"] for host in replicas[name]]
        job["static_configs"] = [{"targets": [stack.address(host, lookup["port"]) for host in hosts]}]
    stack.start(replace(container, files=container.files | {PROMETHEUS_CONFIG: yaml.dump(config)}))


def values(stack, query):
    query = query.replace("$__rate_interval", "1m").replace("$__range", "15m")
    answer = json.loads(stack.get("prometheus", 9090, f"/api/v1/query?{urlencode({'query': query})}"))
    return [float(series["value"][1]) for series in answer["data"]["result"] if series["value"][1] != "NaN"]


def test_every_dashboard_query_has_data_while_jobs_run(stack):
    replicas = {"nats": ["nats"], "gateway": ["gateway"], "worker": ["worker-1", "worker-2"]}
    for name, hosts in replicas.items():
        for host in hosts:
            stack.start(compose_container(name, host))
    start_prometheus(stack, replicas)
    for host in ("gateway", "worker-1", "worker-2"):
        stack.get(host, 8080, "/readyz")
    wait_for(lambda: values(stack, "sum(haiso_worker_slots)") == [2])

    panels = json.loads((DEPLOY / "grafana/dashboard.json").read_text())["panels"]
    empty = {target["expr"] for panel in panels for target in panel.get("targets", [])}
    problem = formats.read_problem(ROOT / "examples/kanto50.json")
    with stack.client("gateway") as client:
        client.submit(problem, Options(iterations=10**10))

        def all_have_data():
            job = client.submit(problem, Options(iterations=2000))
            assert list(client.watch(job.id))[-1].job.state == JOB_STATE_SUCCEEDED
            empty.difference_update([query for query in empty if values(stack, query)])
            return not empty

        try:
            wait_for(all_have_data)
        except TimeoutError:
            pytest.fail(f"no data from {empty}")

    assert values(stack, "up") == [1, 1, 1]
    assert [stack.stop(host) for host in ("worker-1", "worker-2", "gateway")] == [0, 0, 0]


def test_the_health_check_passes_only_with_the_broker(stack):
    gateway = compose_container("gateway")
    _, program, *arguments = compose_services()["gateway"]["healthcheck"]["test"]
    check = [tool(program), *(word.replace("127.0.0.1:8080", stack.address("gateway", 8080)) for word in arguments)]
    assert check[1:] != arguments
    stack.start(gateway)
    stack.get("gateway", 8080, "/healthz")
    assert subprocess.run(check, capture_output=True).returncode == 1
    stack.start(compose_container("nats"))
    stack.get("gateway", 8080, "/readyz")
    assert subprocess.run(check).returncode == 0
