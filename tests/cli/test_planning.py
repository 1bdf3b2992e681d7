import json
import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest
import trustme

from haiso import Client, json_mapping
from haiso.runtime.child import haiso_command
from tests.osrm.stand_in import in_a_row, seconds, stand_in
from tests.service import descendants, is_running, wait_for

KEY = "a-key-for-this-test-alone-0123456789"
QUICK = ("--iterations", 300)
ENDLESS = ("--time-limit", "1h")


def test_solve_shows_routes_misses_and_reasons_as_plain_text(haiso, server):
    Path("stops.csv").write_text(
        "id,name,lat,lon,kg\na,[red]x,35.1,139,6\nb,=1+1 :smile:,35.2,139,6\nc,\x1b[2Jwipe,35.3,139,11\n"
    )
    fleet = "--depot", "35,139", "--vehicles", 2, "--capacity", "kg=10"
    result = haiso("solve", "stops.csv", *fleet, "--vehicles-used", 1, *QUICK)
    assert re.search(r"vehicle #\d +a:\[red\]x\n", result.stdout)
    assert "b:=1+1 :smile:" in result.stdout
    assert re.search(r"Vehicles used +at most 1 +2 +0.00 +missed", result.stdout)
    assert re.search(r"cannot be met: .*at least 2 vehicles", result.stdout)
    assert re.search(r"c:\\x1b\[2Jwipe +capacity .*11.*10", result.stdout)
    assert result.stdout.splitlines()[-1].startswith("2 of 3 stops, 2 vehicles")
    assert "\x1b" not in result.output
    assert "warning: " in result.stderr


def test_a_met_aspiration_says_that_required_stops_are_left_out(haiso, server):
    Path("stops.csv").write_text("id,lat,lon,kg,skip_cost\na,35.1,139,6,\nb,35.2,139,11,\nc,35.3,139,11,5\n")
    fleet = "--depot", "35,139", "--vehicles", 1, "--capacity", "kg=10"
    shown = haiso("solve", "stops.csv", *fleet, "--vehicles-used", 1, *QUICK).stdout
    assert re.search(r"1.00 +met, with 1 required stop left out", shown)
    assert shown.endswith("satisfaction 1.00, 1 required stop left out\n")


def test_the_price_is_shown_and_spend_bounds_it(haiso, server, starter):
    def price(*flags):
        shown = haiso("solve", starter, "--spread", "10min", *flags, "--iterations", 3000).stdout
        return re.search("^Price: (.*)", shown, re.M)[1]

    assert re.fullmatch(r"cost [\d.]+ against [\d.]+ without the aspirations, which is [\d.]+% more\.", price())
    assert price("--spend", "0%") == "no extra cost; up to 0% was allowed."
    assert json.loads(haiso("convert", starter, "--spend", "2.5").stdout)["max_extra_cost_percent"] == 2.5
    for bad in ("-1%", "much", "nan", "5min"):
        assert "--spend" in haiso("solve", starter, "--spend", bad, status=2).stderr


def test_json_is_alone_on_stdout_and_evaluates_to_the_same_routes(haiso, server, starter):
    plan = json.loads(haiso("solve", starter, "--json", "-o", "plan.json", "-o", "plan.sol", *QUICK).stdout)
    assert plan == json.loads(Path("plan.json").read_text())
    for name in ("plan.json", "plan.sol"):
        assert json.loads(haiso("evaluate", starter, name, "--json").stdout)["routes"] == plan["routes"]


def test_evaluate_lists_violations_and_succeeds(haiso, starter):
    Path("mine.sol").write_text("Route #1: 001 002 003 004 005 006 007 008")
    shown = haiso("evaluate", starter, "mine.sol").stdout
    assert re.search(r"Broken rules\n.*van #1 +capacity +.*880", shown, re.S)
    assert re.search(r"van #1 +skill", shown)


def test_a_file_that_fails_loses_neither_the_plan_nor_the_others(haiso, server):
    Path("stops.csv").write_text("id,lat,lon\ntwo words,35.1,139\n")
    flags = "--depot", "35,139", "--vehicles", 1, "-o", "plan.sol", "-o", "plan.json"
    result = haiso("solve", "stops.csv", *flags, *QUICK, status=1)
    assert "1 of 1 stop" in result.stdout
    assert "cannot hold the id" in result.stderr
    assert Path("plan.json").exists()


def test_a_job_from_submit_to_delete(haiso, server, starter):
    submit = "submit", starter, "--request-id", "from-submit-to-delete", *QUICK
    (job,) = haiso(*submit).stdout.split()
    assert haiso(*submit).stdout == f"{job}\n"
    assert haiso("watch", job, "--json").stdout == haiso("get", job, "--json").stdout
    assert "8 of 8 stops" in haiso("get", job).stdout
    assert re.search(rf"{job} +succeeded .* stops\n", haiso("jobs").stdout)
    assert job in haiso("jobs", "--request-id", "from-submit-to-delete").stdout
    assert "no such job" in haiso("jobs", "--request-id", "never-used").stderr
    assert "had already succeeded" in haiso("cancel", job).stdout
    haiso("delete", job)
    assert job not in haiso("jobs", "--json").stdout
    assert job in haiso("get", job, status=1).stderr


def test_cancel_keeps_the_best_plan_and_a_waiting_job_has_none(haiso, server, service, starter):
    running = haiso("submit", starter, *ENDLESS).stdout.strip()
    with Client(service.address) as client:
        wait_for(lambda: client.get(running).HasField("plan"))
    waiting = haiso("submit", starter, *ENDLESS).stdout.strip()
    try:
        assert "is queued, and has no plan yet" in haiso("get", waiting, status=1).stderr
    finally:
        assert "with no plan" in haiso("cancel", waiting).stdout
        assert "keeps its best plan" in haiso("cancel", running).stdout
    assert "8 of 8 stops" in haiso("watch", running).stdout


def test_osrm_replaces_estimates_for_a_service_that_has_no_osrm_of_its_own(haiso, server):
    Path("stops.csv").write_text("lat,lon\n35,139.002\n")
    with stand_in() as roads:
        flags = "--depot", "35,139", "--vehicles", 1, "--speed", 1, "--osrm", roads.url
        plan = json.loads(haiso("solve", "stops.csv", *flags, "--json", *QUICK).stdout)
    assert plan["summary"]["duration_s"] == seconds(0, 2) + seconds(2, 0)


def test_a_file_that_asks_for_road_times_is_told_of_the_flag(haiso):
    Path("day.json").write_text(json_mapping.dumps(in_a_row(3)))
    assert "--osrm" in haiso("solve", "day.json", status=2).stderr


def test_credentials_come_from_flags_or_variables(haiso, start, folder, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path("ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path("server.pem")
    Path("keys").write_text(f"planner={KEY}")
    pem = folder / "server.pem"
    gateway = start("gateway", "--api-keys-file", folder / "keys", "--tls-cert", pem, "--tls-key", pem)
    jobs = "jobs", "--server", gateway.address, "--tls-ca", "ca.pem"
    assert "key" in haiso(*jobs, status=1).stderr
    monkeypatch.setenv("HAISO_API_KEY", KEY)
    assert "there are no jobs" in haiso(*jobs).stderr


@pytest.mark.usefixtures("service")  # which has compiled the kernels
def test_a_private_service_shows_progress_gives_its_best_on_ctrl_c_and_leaves_nothing(starter, folder):
    (scratch := folder / "scratch").mkdir()
    screen, terminal = pty.openpty()
    command = [*haiso_command("solve"), starter, "--json", *ENDLESS]
    variables = os.environ | {"TMPDIR": str(scratch), "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=variables) as solve:
        os.close(terminal)
        try:
            shown = b""
            while b"best cost" not in shown:
                shown += os.read(screen, 4096)
            children = descendants(solve.pid)
            solve.send_signal(signal.SIGINT)
            plan = json.loads(solve.communicate()[0])
        finally:
            solve.kill()
            os.close(screen)
    assert "Π".encode() in shown
    assert solve.returncode == 0
    assert sum(len(route["steps"]) for route in plan["routes"]) == 8
    assert children
    wait_for(lambda: not any(map(is_running, children)))
    assert not list(scratch.iterdir())
