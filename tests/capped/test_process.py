import os
import subprocess
import sys
import time
from functools import partial

import pytest

from haiso import capped, evaluate, v1
from haiso.capped import BugError, CapError, Caps, Order, meters, process
from haiso.errors import InvalidInputError
from tests.service import descendants, is_running, wait_for

ENDLESS = partial(sum, range(10**15))  # in native code, which never lets go of the GIL


def run(work, **caps):
    return capped.run(Order("counting", work), Caps(**caps), [])


@pytest.fixture(params=["as on Linux", "as elsewhere"])
def either_way(request, monkeypatch):
    if request.param == "as elsewhere":
        monkeypatch.delattr(os, "fork")
        monkeypatch.setattr(process, "Meter", meters.PsutilMeter)


def test_the_work_is_done_in_another_process_which_then_ends(either_way):
    pid = run(os.getpid)
    assert pid != os.getpid()
    wait_for(lambda: not is_running(pid))


@pytest.mark.parametrize(
    ("work", "caps", "words"),
    [
        (ENDLESS, {"time_s": 0.1}, "counting was stopped at the cap of 0.1 s of processor time"),
        (partial(set, range(10**9)), {"memory_mib": 150}, "counting was stopped at the cap of 150 MiB of memory"),
        (partial(bytes, 1 << 60), {}, "counting was stopped at the cap of 2,048 MiB of memory"),
        (partial(os._exit, 1), {}, "counting ended its process"),
    ],
    ids=["time", "memory", "memory denied", "crash"],
)
def test_a_refusal_names_the_cap(either_way, work, caps, words):
    with pytest.raises(CapError, match=words):
        run(work, **caps)


def test_waiting_is_not_counted():
    assert run(partial(time.sleep, 0.3), time_s=0.1) is None


def test_a_refusal_of_the_input_keeps_its_faults():
    with pytest.raises(InvalidInputError) as refusal:
        run(partial(evaluate, v1.Problem(vehicles=[{"id": "van", "start": "nowhere"}])))
    assert refusal.value.faults[0].field == "vehicles[0].start"


def test_the_origin_of_a_bug_quotes_no_input():
    with pytest.raises(BugError, match="1 Main Street") as failure:
        run(partial(int, "1 Main Street"))
    assert failure.value.origin.startswith("ValueError at ") and "Main" not in failure.value.origin


@pytest.mark.parametrize(
    ("setting", "work", "processes"),
    [("", "time.sleep, 600", 1), ("sys.modules['grpc'] = None", "sum, range(10**15)", 2)],
    ids=["a command's", "a gateway's"],
)
def test_the_work_ends_when_its_parent_is_killed(setting, work, processes):
    script = f"""
import functools, sys, time
from haiso.capped import *
{setting}
CappedProcess(Caps(), []).begin(Order("", functools.partial({work})))
print(flush=True)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        below = descendants(parent.pid)
        parent.kill()
    assert len(below) == processes
    wait_for(lambda: not any(map(is_running, below)))
