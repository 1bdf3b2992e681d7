"""The commands where Python lacks what it lacks on Windows."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.heavy import long_sheet
from tests.service import descendants

pytestmark = pytest.mark.usefixtures("service")  # which has compiled the kernels

AS_ON_WINDOWS = """
import asyncio, os, signal, sys
del signal.SIGKILL, signal.SIGHUP, os.fork, os.killpg, os.setsid, os.sched_getaffinity
asyncio.SelectorEventLoop.add_signal_handler = asyncio.AbstractEventLoop.add_signal_handler
sys.modules.update(fcntl=None, resource=None)
from haiso.cli.main import main
main()
"""


def command(*arguments):
    return [sys.executable, "-P", "-c", AS_ON_WINDOWS, *map(str, arguments)]


def run(*arguments, status=0):
    done = subprocess.run(command(*arguments), capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def test_solve_gives_the_plan_that_a_service_gives(haiso, service, starter):
    flags = starter, "--iterations", 2000, "--json"
    plan = json.loads(run("solve", *flags, "--output", "plan.html").stdout)
    assert plan["routes"] == json.loads(haiso("solve", *flags, "--server", service.address).stdout)["routes"]
    assert Path("plan.html").exists()


def test_tradeoff_gives_the_table_that_a_service_gives(haiso, service, starter):
    flags = starter, "--iterations", 500, "--levels", "60min,10min"
    assert run("tradeoff", *flags).stdout == haiso("tradeoff", *flags, "--server", service.address).stdout


def test_ctrl_c_gives_the_best_plan_so_far_and_no_process_is_started(starter):
    screen, terminal = pty.openpty()
    endless = command("solve", starter, "--json", "--time-limit", "1h")
    with subprocess.Popen(
        endless, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as solve:
        os.close(terminal)
        try:
            shown = b""
            while b"best cost" not in shown:
                shown += os.read(screen, 4096)
            assert not descendants(solve.pid)
            solve.send_signal(signal.SIGINT)
            plan = json.loads(solve.communicate()[0])
        finally:
            solve.kill()
            os.close(screen)
    assert solve.returncode == 0
    assert sum(len(route["steps"]) for route in plan["routes"]) == 8


def test_a_heavy_file_is_refused_in_a_line(monkeypatch):
    monkeypatch.setenv("HAISO_MAX_CALL_TIME", "0.1")
    Path("long.csv").write_text(long_sheet())
    [line] = run("convert", "long.csv", "--vehicles", 1, "--depot", "35,139", status=2).stderr.splitlines()
    assert line.startswith("error: reading long.csv was stopped at the cap of 0.1 s")


def test_up_says_in_one_line_what_it_needs(folder):
    [line] = run("up", "--data-dir", "jobs", "--listen=127.0.0.1:0", "--http=127.0.0.1:0", status=1).stderr.splitlines()
    assert line.startswith("error: haiso up needs Linux or macOS")
    assert not list(folder.iterdir())


def test_a_gateway_stops_when_it_is_told_to(broker):
    gateway = command("gateway", "--listen=127.0.0.1:0", "--http=127.0.0.1:0")
    with subprocess.Popen(gateway, stdout=subprocess.PIPE, env=os.environ | {"HAISO_NATS": broker.url}) as running:
        try:
            assert any(b"gRPC on" in line for line in running.stdout)
            running.send_signal(signal.SIGINT)
            assert running.wait() == 0
        finally:
            running.kill()
