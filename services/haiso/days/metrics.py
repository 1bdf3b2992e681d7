"""Metrics of the days. A change is counted by the one process whose write made it."""

from prometheus_client import Counter, Gauge

DAYS = Gauge("haiso_days", "Days that are stored.")
DAYS_BYTES = Gauge("haiso_days_bytes", "The bytes of one copy of them.")
REVISIONS = Counter("haiso_day_revisions", "Revisions that were stored.", ["cause"])
DROPPED_PLANS = Counter("haiso_day_dropped_plans", "Jobs whose plan their day could not take.")
RACES = Counter("haiso_day_races", "Changes that were worked out again, since another gateway wrote first.")

# A series that first appears at 1 would hide that revision from rate().
for _cause in ("create", "update", "job"):
    REVISIONS.labels(_cause)
