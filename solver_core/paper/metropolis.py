"""The Metropolis method (§5.5, steps 3 and 4)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import inline, kernel
from solver_core.paper.bound import at_best, has_bound
from solver_core.paper.case import Case
from solver_core.paper.energy import energy
from solver_core.paper.observation import Sums, observe
from solver_core.paper.swap import State, exchange, keep_swap, score_string, score_swap

Random = NDArray[np.uint64]

# While more swaps than this share are accepted, the bound rejects too few to pay for itself.
_WORTH_BOUNDING = 0.4


class Bath(NamedTuple):
    """What drives the trials, and stays the same over a stretch of them."""

    temperature: float
    weights: NDArray[np.float64]
    random: Random


@kernel
def metropolis(case: Case, state: State, bath: Bath, trials: int, sums: Sums) -> None:
    """Try so many swaps. The state before them, and the state after each, is added to `sums`."""
    # Starting afresh also drops the rounding errors of the last stretch.
    plan = score_string(case, state)
    current = energy(case, plan, bath.weights)
    since, accepted = -1, 0
    for trial in range(trials):
        left, right = random_positions(bath.random, len(state.symbols))
        if state.symbols[left] == state.symbols[right]:
            continue
        ceiling = current + allowed_rise(bath)
        bounded = accepted < _WORTH_BOUNDING * trial and has_bound(case, state, left, right)
        if bounded and energy(case, at_best(case, state, plan, left, right), bath.weights) > ceiling:
            continue
        exchange(state.symbols, left, right)
        candidate = score_swap(case, state, plan, left, right)
        proposed = energy(case, candidate, bath.weights)
        if proposed <= ceiling:
            keep_swap(state, left, right)
            observe(case, plan, trial - since, sums)
            plan, current, since, accepted = candidate, proposed, trial, accepted + 1
        else:
            exchange(state.symbols, left, right)
    observe(case, plan, trials - since, sums)


@inline
def random_positions(random: Random, length: int) -> tuple[int, int]:
    """Two positions, in order."""
    one, other = int(_uniform(random) * length), int(_uniform(random) * length)
    return min(one, other), max(one, other)


@inline
def allowed_rise(bath: Bath) -> float:
    """A draw that is at least ΔE with probability min(1, exp(−ΔE / T))."""
    return -bath.temperature * math.log(1.0 - _uniform(bath.random))


@inline
def _uniform(random: Random) -> float:
    """From [0, 1), by the top 53 bits of Knuth's 64-bit linear congruential generator."""
    random[0] = random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(random[0] >> np.uint64(11))) * 2.0**-53
