"""The search as Prometheus sees it. Between jobs the gauges keep the last job's values."""

from prometheus_client import Counter, Gauge

from haiso.v1.plan_pb2 import Progress


def _gauge(name: str, meaning: str, *labels: str) -> Gauge:
    # The mode says how `haiso up` adds its workers together.
    return Gauge(name, meaning, ["slot", *labels], multiprocess_mode="livesum")


_SLOTS = _gauge("haiso_worker_slots", "1 for a slot that is ready for jobs.")
_BUSY = _gauge("haiso_worker_busy", "1 for a slot that is running a job.")
_SATISFACTION = _gauge("haiso_satisfaction", "The observed mean satisfaction, the paper's Pi.")
_TARGET = _gauge("haiso_satisfaction_target", "The target of the satisfaction.")
_TEMPERATURE = _gauge("haiso_temperature", "The annealing temperature, in units of cost.")
_BEST_COST = _gauge("haiso_best_cost", "The cost of the best plan so far.")
_WEIGHT = _gauge("haiso_weight", "A term's weight in the energy; 0 if the job has no such term.", "term")
_ITERATIONS = Counter("haiso_iterations", "Moves tried.", ["slot"])
_DISAGREEMENTS = Counter("haiso_scorer_disagreements", "Runs in which the scorer refused routes of the search.")


class SlotMetrics:
    """The metrics of one slot."""

    def __init__(self, slot: int) -> None:
        self._slot = str(slot)
        self._terms: set[str] = set()
        self.ready = _SLOTS.labels(self._slot)
        self.busy = _BUSY.labels(self._slot)
        self.disagreements = _DISAGREEMENTS
        self.show(Progress(), Progress())

    def show(self, progress: Progress, before: Progress) -> None:
        """Follow a search from one report to the next."""
        _SATISFACTION.labels(self._slot).set(progress.satisfaction)
        _TARGET.labels(self._slot).set(progress.satisfaction_target)
        _TEMPERATURE.labels(self._slot).set(progress.temperature)
        _BEST_COST.labels(self._slot).set(progress.best_cost)
        _ITERATIONS.labels(self._slot).inc(max(0, progress.iterations - before.iterations))
        weights = {term.measure: term.weight for term in progress.terms}
        self._terms.update(weights)
        for term in self._terms:
            _WEIGHT.labels(self._slot, term).set(weights.get(term, 0))
