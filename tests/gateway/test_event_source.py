"""A real browser's EventSource."""

import pytest

from haiso import Client
from tests.gateway.harness import SMALL, run_gateway
from tests.tools import tool

pytestmark = pytest.mark.tools

LISTEN = """url => {
    Object.assign(window, {states: [], refusals: 0, source: new EventSource(url)});
    source.onmessage = message => states.push(JSON.parse(message.data).event.job.state);
    source.onerror = error => refusals += error.data !== undefined;
}"""


def test_it_survives_a_brokers_restart_and_stops_at_the_jobs_end(broker):
    from playwright.sync_api import sync_playwright  # `make test` collects this file without it

    with (
        run_gateway(broker) as gateway,
        Client(gateway.address, retry_s=120) as client,
        sync_playwright() as playwright,
    ):
        job = client.submit(SMALL)
        page = playwright.chromium.launch(executable_path=tool("chromium")).new_page()
        page.set_default_timeout(120_000)
        page.goto(f"{gateway.http}/healthz")
        page.evaluate(LISTEN, f"/v1/jobs/{job.id}/events")
        page.wait_for_function("states.length")
        broker.child.kill()
        page.wait_for_function("refusals >= 3 || source.readyState === source.CLOSED")
        broker.start()
        client.cancel(job.id)
        page.wait_for_function("source.readyState === source.CLOSED")
        assert page.evaluate("states") == ["JOB_STATE_QUEUED", "JOB_STATE_CANCELLED"]
