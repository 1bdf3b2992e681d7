"""Writes a data folder with a job in each state and a day, for later releases to open. Run it once for each new format.

python -m tests.jobs.make_folder
"""

import asyncio
import shutil
import tempfile
from pathlib import Path

import haiso
from haiso.jobs import BrokerSettings, JobStore
from haiso.jobs.record import FORMAT
from haiso.runtime.embedded_broker import EmbeddedBroker
from tests.jobs.support import claimed
from tests.service import Server, small_problem

FOLDERS = Path(__file__).with_name("folders")
PROBLEM, OPTIONS = small_problem(), haiso.v1.Options(iterations=2000)
REPORT = haiso.v1.Update(done={"stop": "S1", "start_s": 7200, "vehicle": "van"})


async def fill(url: str) -> None:
    """Each job's request id is its state."""
    store = await JobStore.connect(BrokerSettings(url=url, lease_s=1))
    progress = haiso.v1.Progress(fraction_done=0.5, iterations=1000)
    best = haiso.v1.Job(plan=haiso.solve(PROBLEM, OPTIONS), progress=progress, history=[progress])
    for state in ("SUCCEEDED", "FAILED", "CANCELLED", "RUNNING"):
        job = await store.submit("", state, PROBLEM, OPTIONS)
        async with claimed(store) as claim:
            await claim.report(progress)
            await claim.save_checkpoint(best)
            if state == "SUCCEEDED":
                await claim.succeed(best)
            elif state == "FAILED":
                await claim.fail("it was made to fail")
            elif state == "CANCELLED":
                await store.cancel("", job.id)
    await store.submit("", "QUEUED", PROBLEM, OPTIONS)
    await store.close()


def add_day(url: str) -> None:
    """It has had one report, and its job waits."""
    with Server("gateway", variables={"HAISO_NATS": url}) as gateway, haiso.Client(gateway.ready().address) as client:
        day = client.create_day(PROBLEM, request_id="day")
        client.update_day(day.id, [REPORT], request_id="report")
        client.plan_day(day.id, OPTIONS, request_id="day")


def main() -> None:
    name = FOLDERS / f"format-{FORMAT}"
    if name.with_suffix(".tar.gz").exists():
        raise SystemExit(f"{name.name} exists, and must stay as its release wrote it")
    with tempfile.TemporaryDirectory() as folder:
        with EmbeddedBroker(Path(folder)) as broker:
            asyncio.run(fill(broker.url))
            add_day(broker.url)
        shutil.make_archive(str(name), "gztar", folder, "jetstream")


if __name__ == "__main__":
    main()
