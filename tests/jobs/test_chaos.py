from benchmarks.service.chaos import weather
from benchmarks.service.faults import Storm


async def test_a_short_storm_loses_no_job_and_no_update():
    outcome = await weather(Storm(jobs=20, faults=5, seed=1, gap_s=0.4, lease_s=1, longest_fault_s=2))
    assert outcome.broken == []
    assert outcome.figures["days"]["updates"] > 0
    assert {fault.split()[0] for fault in outcome.figures["faults"]} == {"broker", "gateway", "worker"}
