import os
import signal
import sys
import tempfile

import pytest

from haiso import Client
from haiso.errors import HaisoError
from haiso.runtime.child import Child
from haiso.runtime.private import private_service
from haiso.v1 import Options
from tests.service import START_S, descendants, is_running, small_problem, wait_for

OWNER = """
import signal, time
from haiso.runtime.private import private_service
signal.signal(signal.SIGINT, signal.SIG_IGN)
with private_service() as service:
    print(service.address, service.api_key, flush=True)
    time.sleep(600)
"""


def test_it_serves_only_its_owner_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("HAISO_TLS_CERT", "meant for another server")
    before = descendants(os.getpid())
    with private_service() as service:
        started = descendants(os.getpid()) - before
        assert [folder.stat().st_mode & 0o077 for folder in tmp_path.iterdir()] == [0]
        with Client(service.address, api_key=service.api_key) as owner, Client(service.address) as stranger:
            assert owner.solve(small_problem(), Options(iterations=1000)).routes
            with pytest.raises(HaisoError, match="key"):
                list(stranger.jobs())
    wait_for(lambda: not any(map(is_running, started)))
    assert len(started) >= 3 and list(tmp_path.iterdir()) == []


def test_it_outlives_ctrl_c_but_not_its_owner(tmp_path):
    owner = Child([sys.executable, "-c", OWNER], environment={**os.environ, "TMPDIR": str(tmp_path)})
    try:
        address, api_key = wait_for(owner.printed, START_S).split()
        started = descendants(owner.pid)
        os.killpg(owner.pid, signal.SIGINT)
        with Client(address, api_key=api_key) as client:
            assert client.solve(small_problem(), Options(iterations=1000)).routes
    finally:
        owner.kill()
    wait_for(lambda: not any(map(is_running, started)))
    assert list(tmp_path.iterdir()) == []
