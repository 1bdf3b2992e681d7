"""The paper's method with the whole string scored again at each swap: the yardstick for scoring touched routes only."""

import numba

from solver_core.paper import PaperAnnealing
from solver_core.paper.case import Case
from solver_core.paper.energy import energy
from solver_core.paper.figures import Figures, add, score_piece
from solver_core.paper.metropolis import Bath, allowed_rise, random_positions
from solver_core.paper.observation import Observation, Sums, observe
from solver_core.paper.string_model import SEPARATOR, Symbols
from solver_core.paper.swap import exchange

_compiled = numba.njit(error_model="numpy", _nrt=False, forceinline=True)


class WholeStringAnnealing(PaperAnnealing):
    """The same search, swap for swap."""

    def _try_swaps(self, bath: Bath, trials: int, observation: Observation) -> None:
        _metropolis(self._case, self._state.symbols, bath, trials, observation.sums)


@_compiled
def _metropolis(case: Case, symbols: Symbols, bath: Bath, trials: int, sums: Sums) -> None:
    plan = _score(case, symbols)
    current = energy(case, plan, bath.weights)
    since = -1
    for trial in range(trials):
        left, right = random_positions(bath.random, len(symbols))
        if symbols[left] == symbols[right]:
            continue
        ceiling = current + allowed_rise(bath)
        exchange(symbols, left, right)
        candidate = _score(case, symbols)
        proposed = energy(case, candidate, bath.weights)
        if proposed <= ceiling:
            observe(case, plan, trial - since, sums)
            plan, current, since = candidate, proposed, trial
        else:
            exchange(symbols, left, right)
    observe(case, plan, trials - since, sums)


@_compiled
def _score(case: Case, symbols: Symbols) -> Figures:
    plan = Figures(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    piece = begin = 0
    for end in range(len(symbols) + 1):
        if end == len(symbols) or symbols[end] == SEPARATOR:
            plan = add(plan, score_piece(case, symbols, piece, begin, end), 1.0)
            piece, begin = piece + 1, end + 1
    return plan
