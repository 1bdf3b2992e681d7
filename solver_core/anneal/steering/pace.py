"""Spending a budget: rounds at one temperature, cut into slices that are short enough to report between."""

from solver_core.search import Budget

# A cooling has at least this many rounds, and more where they would be long.
ROUNDS = 100
ROUND_MOVES = 2000
SLICE_SECONDS = 0.02


class Pace:
    """Under a budget of iterations, the clock decides only where rounds are sliced, which changes no move."""

    def __init__(self, budget: Budget, stops: int) -> None:
        self._budget = budget
        self._began = budget.elapsed()
        # Chains meet between rounds, at a cost that grows with the plan.
        self._longest_round = max(ROUND_MOVES, 4 * stops)
        self._rate = 2000.0  # moves a second; a low guess, so that the first slice is short
        self._round_end = self.iterations = budget.iterations_done
        self.fraction = budget.fraction_done

    @property
    def total_moves(self) -> float:
        """How many moves the whole search makes, as far as can be told."""
        return self._budget.iterations or self._rate * (self._budget.seconds or 0)

    @property
    def is_between_rounds(self) -> bool:
        """Whether the last round is over."""
        return self.iterations >= self._round_end

    def start_round(self, moves: int | None) -> None:
        """Begin a round of so many moves, or of the usual length."""
        self._round_end = self.iterations + (moves or int(min(max(self.total_moves / ROUNDS, 1), self._longest_round)))

    def next_slice(self) -> int:
        """How many moves to make now."""
        budget = self._budget
        left = budget.iterations - self.iterations if budget.iterations else self._rate * self._seconds_left()
        return int(max(min(self._round_end - self.iterations, self._rate * SLICE_SECONDS, left), 1))

    def record(self, moves: int, seconds: float) -> None:
        """Count a slice."""
        budget = self._budget
        self._rate = min((self._rate + moves / max(seconds, 1e-6)) / 2, 4 * self._rate)
        self.iterations += moves
        if budget.iterations:
            self.fraction = min(self.iterations / budget.iterations, 1.0)
        elif (left := self._seconds_left()) > 0:
            self.fraction = 1 - (1 - budget.fraction_done) * left / ((budget.seconds or 0) - self._began)
        else:
            self.fraction = 1.0

    def _seconds_left(self) -> float:
        return (self._budget.seconds or 0) - self._budget.elapsed()
