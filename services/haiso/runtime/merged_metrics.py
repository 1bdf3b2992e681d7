"""The metrics of this process and its workers, as if they were one process's."""

from collections.abc import Iterable
from pathlib import Path

from prometheus_client import REGISTRY, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

__all__ = ["MergedMetrics"]


class MergedMetrics(Collector):
    """Counts are summed. A gauge that this process also has, such as the queue's depth, is shown as it sees it."""

    def __init__(self, folder: Path) -> None:
        self._workers: Collector = MultiProcessCollector(None, str(folder))  # type: ignore[no-untyped-call]

    def collect(self) -> Iterable[Metric]:
        """Every family, once."""
        families = {family.name: family for family in REGISTRY.collect()}
        for theirs in self._workers.collect():
            ours = families.setdefault(theirs.name, theirs)
            if ours is not theirs and ours.type != "gauge":
                _add(ours, theirs)
        return families.values()


def _add(ours: Metric, theirs: Metric) -> None:
    totals = {(sample.name, frozenset(sample.labels.items())): sample for sample in ours.samples}
    for sample in theirs.samples:
        key = (sample.name, frozenset(sample.labels.items()))
        totals[key] = sample._replace(value=sample.value + totals[key].value) if key in totals else sample
    ours.samples = list(totals.values())
