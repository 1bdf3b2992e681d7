"""Random numbers from a chain's own state (SplitMix64), so that a seed fixes the whole search."""

import numpy as np

from solver_core.anneal.state import Chain
from solver_core.jit import inline


@inline
def uniform(chain: Chain) -> float:
    """From 0 up to, but not including, 1."""
    chain.counters.random += np.uint64(0x9E3779B97F4A7C15)
    bits = chain.counters.random
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inline
def chance(chain: Chain, probability: float) -> bool:
    """True with this probability."""
    return uniform(chain) < probability


@inline
def pick(chain: Chain, count: int) -> int:
    """One of `range(count)`."""
    return int(uniform(chain) * count)
