import json
import shutil
import subprocess
import sys

import pytest

from tests.gateway.harness import KANTO, ROOT

PROBLEM = ROOT / "examples/kanto50.json"
STOPS = sorted(stop.id for stop in KANTO.stops)


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def printed_stops(output):
    return sorted(word for word in output.split() if word.startswith("store-"))


def test_python_prints_every_stop(service):
    assert printed_stops(run(sys.executable, ROOT / "examples/client.py", PROBLEM, service.address)) == STOPS


@pytest.mark.tools
def test_curl_prints_the_job_with_its_plan(service):
    plan = json.loads(run(ROOT / "examples/client.sh", PROBLEM, service.http))["job"]["plan"]
    assert sorted(step["stop"] for route in plan["routes"] for step in route["steps"]) == STOPS


@pytest.mark.tools
def test_node_gets_the_routes_that_python_gets(service, tmp_path):
    shutil.copytree(ROOT / "proto", tmp_path / "proto")
    folder = shutil.copytree(ROOT / "examples/node", tmp_path / "examples/node", ignore=lambda *_: ["node_modules"])
    run("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", cwd=folder)
    output = run("node", "client.js", PROBLEM, service.address, cwd=folder)
    assert printed_stops(output) == STOPS
    assert output == run(sys.executable, ROOT / "examples/client.py", PROBLEM, service.address)
