"""Random numbers from explicit state (SplitMix64), so that a seed fixes the whole search."""

import numpy as np

from solver_core.native.jit import inline
from solver_core.native.structs import Record


class Dice(Record):
    """A generator."""

    state: np.uint64


@inline
def uniform(dice: Dice) -> float:
    """From 0 up to, but not including, 1."""
    dice.state += np.uint64(0x9E3779B97F4A7C15)
    return float(np.int64(_mixed(dice.state) >> np.uint64(11))) * 2.0**-53


@inline
def scrambled(number: int) -> int:
    """A hash of 64 bits."""
    return int(np.int64(_mixed(np.uint64(number) + np.uint64(0x9E3779B97F4A7C15))))


@inline
def _mixed(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    return (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)


@inline
def chance(dice: Dice, probability: float) -> bool:
    """True with this probability."""
    return uniform(dice) < probability


@inline
def pick(dice: Dice, count: int) -> int:
    """One of `range(count)`."""
    return int(uniform(dice) * count)
