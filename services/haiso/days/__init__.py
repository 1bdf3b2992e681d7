"""Stored days: each a log of revisions on the broker, beside the jobs. What a revision holds is opaque here."""

from haiso.days.content import Content
from haiso.days.entry import Entry
from haiso.days.store import DayStore, Revision
from haiso.days.sweep import count_days_forever, sweep_days

__all__ = ["Content", "DayStore", "Entry", "Revision", "count_days_forever", "sweep_days"]
