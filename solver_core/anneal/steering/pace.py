"""Spending a budget: rounds at one temperature, cut into slices that are short enough to report between."""

from solver_core.search import Budget

# A cooling has at least this many rounds, and more where they would be long.
ROUNDS = 100
ROUND_MOVES = 2000
SLICE_SECONDS = 0.02
# In the estimate of the speed, each slice counts this share of the one after it.
MEMORY = 0.7
MOST_HELD_BACK = 0.05


class Pace:
    """Under a budget of iterations, the clock decides only where rounds are sliced, which changes no move.

    Under one of seconds, the time of `held_back` moves is left for what must be done at the end.
    """

    def __init__(self, budget: Budget, stops: int) -> None:
        self._budget = budget
        self._began = budget.elapsed()
        # Chains meet between rounds, at a cost that grows with the plan.
        self._longest_round = max(ROUND_MOVES, 4 * stops)
        self._rate = 2000.0  # moves a second; a low guess, so that the first slice is short
        self._recent_moves = self._recent_seconds = self.held_back = 0.0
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
        self._recent_moves = MEMORY * self._recent_moves + moves
        self._recent_seconds = MEMORY * self._recent_seconds + seconds
        self._rate = min(self._recent_moves / max(self._recent_seconds, 1e-6), 4 * self._rate)
        self.iterations += moves
        if budget.iterations:
            self.fraction = min(self.iterations / budget.iterations, 1.0)
        elif (left := self._seconds_left()) > 0:
            share_left = left / (left + budget.elapsed() - self._began)
            self.fraction = max(self.fraction, 1 - (1 - budget.fraction_done) * share_left)
        else:
            self.fraction = 1.0

    def _seconds_left(self) -> float:
        seconds = self._budget.seconds or 0
        return seconds - self._budget.elapsed() - min(self.held_back / self._rate, MOST_HELD_BACK * seconds)
