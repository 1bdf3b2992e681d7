"""Metrics of the jobs and the broker. A change is counted by the one process whose write made it."""

from prometheus_client import Counter, Gauge, Histogram

from haiso.jobs.record import CANCELLED, FAILED, QUEUED, RUNNING, SUCCEEDED, Record

_SECONDS = (0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 14400)

JOBS = Counter("haiso_jobs", "Jobs that reached a state, each counted once.", ["state"])
LOST_RUNS = Counter("haiso_lost_runs", "Runs whose worker went silent.")
QUEUE_DEPTH = Gauge("haiso_queue_depth", "Jobs that wait for their first worker.")
BROKER_CONNECTED = Gauge("haiso_broker_connected", "1 while the broker answers this process.")
STORAGE_FULL = Gauge("haiso_storage_full", "1 while this gateway refuses new jobs for want of room on the broker.")
QUEUE_WAIT = Histogram("haiso_queue_wait_seconds", "From submission to the first worker.", buckets=_SECONDS)
SOLVE_TIME = Histogram("haiso_solve_seconds", "Search time of the jobs that succeeded.", buckets=_SECONDS)
FINAL_SATISFACTION = Histogram(
    "haiso_final_satisfaction",
    "Satisfaction of the plans of the jobs that succeeded.",
    buckets=(0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 1),
)

# A series that first appears at 1 would hide that job from rate().
for _state in (QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED):
    JOBS.labels(_state.lower())


def count(record: Record) -> None:
    """Count a stored change, unless the job has been in that state before."""
    if record.state == RUNNING and record.runs == 1:
        QUEUE_WAIT.observe(max(0, (record.start_time or 0) - record.create_time))
    elif record.revision > 0 and not record.ended:
        return
    JOBS.labels(record.state.lower()).inc()
