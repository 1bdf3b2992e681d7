"""How a budget is shared out among the schedule's stretches of trials."""

from collections.abc import Iterator

from solver_core.paper.schedule import FULL_TRIALS, STRETCHES
from solver_core.search import Budget

# A batch of trials visits about this many symbols, which takes some tens of milliseconds at most.
_SYMBOLS_PER_BATCH = 2_000_000


class Pace:
    """Each stretch gets an equal share of the iterations or of the time, in batches short enough to stop between."""

    def __init__(self, budget: Budget, string_length: int) -> None:
        self.trials = budget.iterations_done
        self.first_stretch = min(int(budget.fraction_done * STRETCHES), STRETCHES - 1)
        self._budget = budget
        self._largest_batch = max(_SYMBOLS_PER_BATCH // string_length, 1)
        self._began = budget.elapsed()
        self._trials_per_second = 0.0

    def batches(self, stretch: int) -> Iterator[int]:
        """The sizes of a stretch's batches. Run each before asking for the next."""
        while (trials := min(self._trials_left(stretch), self._largest_batch)) > 0:
            began = self._budget.elapsed()
            self.trials += trials
            yield trials
            self._trials_per_second = trials / max(self._budget.elapsed() - began, 1e-6)

    def _trials_left(self, stretch: int) -> int:
        budget = self._budget
        if budget.seconds is None:
            total = FULL_TRIALS if budget.iterations is None else budget.iterations
            return total * (stretch + 1) // STRETCHES - self.trials
        share = (stretch + 1 - self.first_stretch) / (STRETCHES - self.first_stretch)
        seconds_left = self._began + share * (budget.seconds - self._began) - budget.elapsed()
        if seconds_left <= 0 or budget.elapsed() >= budget.seconds:
            return 0
        # The floor keeps the cost of a call from passing for a slow rate.
        return max(int(seconds_left * self._trials_per_second), self._largest_batch // 100 + 1)
