"""Where requests go, and how many at once."""

import threading

import pytest

from haiso import remote
from haiso.engine import osrm
from haiso.engine.osrm.server import SIDE_BY_SIDE
from tests.osrm.stand_in import Handler, durations, expected, in_a_row, stand_in


@pytest.fixture(autouse=True)
def small_blocks_and_no_pauses(monkeypatch):
    monkeypatch.setattr(osrm.roads, "BLOCK_SIZE", 2)
    monkeypatch.setattr(osrm.server, "RETRY_PAUSES_S", (0, 0))


@pytest.fixture
def proxy(monkeypatch):
    with stand_in() as proxy:
        for name in ("http_proxy", "https_proxy", "all_proxy"):
            monkeypatch.setenv(name, proxy.url)
        monkeypatch.setenv("no_proxy", "")
        yield proxy


def test_a_plain_request_passes_no_proxy(proxy, monkeypatch):
    with stand_in() as server:
        assert durations(in_a_row(2), f"http://ops:hunter2@{server.address}") == expected(2)
        monkeypatch.setattr(remote, "is_loopback", lambda _: False)
        assert durations(in_a_row(2), f"http://ops:hunter2@{server.address}") == expected(2)
    assert proxy.requests == []


def test_tls_is_tunnelled_unless_to_loopback_and_the_proxy_learns_only_the_host(proxy, monkeypatch):
    with stand_in() as server:
        url = f"https://ops:hunter2@{server.address}"
        with pytest.raises(osrm.OsrmError):
            osrm.resolve(in_a_row(2), url)
        assert proxy.requests == []
        monkeypatch.setattr(remote, "is_loopback", lambda _: False)
        with pytest.raises(osrm.OsrmError):
            osrm.resolve(in_a_row(2), url)
    assert {(target, headers["Authorization"]) for target, headers in proxy.requests} == {(server.address, None)}


@pytest.mark.parametrize(("host", "is_followed"), [("127.0.0.1", True), ("localhost", False)])
def test_a_redirect_is_followed_only_to_the_same_host(host, is_followed):
    with stand_in() as target, stand_in() as server:
        server.answers = [(301, f"http://{host}:{target.server_port}")]
        if is_followed:
            assert durations(in_a_row(2), server.url) == expected(2)
        else:
            with pytest.raises(osrm.OsrmError, match="HTTP 301: it redirects elsewhere"):
                osrm.resolve(in_a_row(2), server.url)
        assert len(target.requests) == is_followed


def test_blocks_after_the_first_are_fetched_side_by_side_within_a_bound():
    company, slots = threading.Barrier(SIDE_BY_SIDE, timeout=60), threading.Semaphore(SIDE_BY_SIDE)

    class Gathering(Handler):
        def table(self):
            if not slots.acquire(blocking=False):
                return 400, {"code": "TooMany"}
            if len(self.server.requests) > 1:
                company.wait()
            slots.release()
            return super().table()

    with stand_in(Gathering) as server:
        assert durations(in_a_row(10), server.url) == expected(10)
    assert len(server.requests) == 25


def test_a_server_that_takes_one_request_at_a_time_is_then_asked_in_turn():
    busy, refused = threading.Lock(), threading.Event()

    class Limited(Handler):
        def table(self):
            if not busy.acquire(blocking=False):
                refused.set()
                return 429, {}
            if len(self.server.requests) > 1:
                refused.wait(60)
            busy.release()
            return super().table()

    with stand_in(Limited) as server, pytest.MonkeyPatch.context() as patch:
        patch.setattr(osrm.server, "RETRY_PAUSES_S", (0.05,) * 100)
        assert durations(in_a_row(20), server.url) == expected(20)
    assert refused.is_set()


def test_a_server_that_fails_midway_is_soon_left_alone_and_its_fault_is_told():
    class Failing(Handler):
        def table(self):
            return super().table() if len(self.server.requests) == 1 else (503, {})

    with stand_in(Failing) as server, pytest.raises(osrm.OsrmError, match=r"HTTP 503 \(tried 3 times\)"):
        osrm.resolve(in_a_row(20), server.url)
    assert len(server.requests) <= 1 + 3 * SIDE_BY_SIDE
