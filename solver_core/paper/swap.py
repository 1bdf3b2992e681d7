"""The trial move (§6.3): two symbols change places, and only the routes that this touches are scored again."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.native.jit import inline, jit
from solver_core.paper.case import Case
from solver_core.paper.figures import Figures, add, fetch, score_piece, store
from solver_core.paper.string_model import SEPARATOR, Symbols


class State(NamedTuple):
    """A string, and what is remembered about it. Piece p lies strictly between `bounds[p]` and `bounds[p + 1]`."""

    symbols: Symbols
    piece_at: NDArray[np.int64]  # by position; a separator belongs to the piece that it ends
    bounds: NDArray[np.int64]
    figures: NDArray[np.float64]  # by piece
    trial_bounds: NDArray[np.int64]
    trial_figures: NDArray[np.float64]


def new_state(case: Case, symbols: Symbols) -> State:
    """Room for a string. `score_string` fills it in."""
    bounds = np.zeros(len(case.vehicles) + 1, np.int64)
    figures = np.zeros((len(case.vehicles), len(Figures._fields)))
    return State(symbols, np.zeros_like(symbols), bounds, figures, bounds.copy(), figures.copy())


@jit
def score_string(case: Case, state: State) -> Figures:
    """Score every route afresh."""
    plan = Figures(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    piece = 0
    state.bounds[0], state.bounds[-1] = -1, len(state.symbols)
    for position in range(len(state.symbols)):
        state.piece_at[position] = piece
        if state.symbols[position] == SEPARATOR:
            piece += 1
            state.bounds[piece] = position
    for piece in range(len(case.vehicles)):
        figures = score_piece(case, state.symbols, piece, state.bounds[piece] + 1, state.bounds[piece + 1])
        store(state.figures, piece, figures)
        plan = add(plan, figures, 1.0)
    return plan


@inline
def exchange(symbols: Symbols, left: int, right: int) -> None:
    """Make a swap, or take it back."""
    symbols[left], symbols[right] = symbols[right], symbols[left]


@inline
def score_swap(case: Case, state: State, plan: Figures, left: int, right: int) -> Figures:
    """The plan's figures now that the symbols at `left < right` have been exchanged."""
    if state.symbols[left] == SEPARATOR or state.symbols[right] == SEPARATOR:
        return _score_moved_separator(case, state, plan, left, right)
    first, last = state.piece_at[left], state.piece_at[right]
    for piece in range(first, last + 1, max(last - first, 1)):
        figures = score_piece(case, state.symbols, piece, state.bounds[piece] + 1, state.bounds[piece + 1])
        plan = _replace(state, plan, piece, figures)
    return plan


@inline
def keep_swap(state: State, left: int, right: int) -> None:
    """Remember what `score_swap` found."""
    if state.symbols[left] != SEPARATOR and state.symbols[right] != SEPARATOR:
        for piece in (state.piece_at[left], state.piece_at[right]):
            store(state.figures, piece, fetch(state.trial_figures, piece))
        return
    first, last = shifted_pieces(state, left, right)
    for piece in range(first, last + 1):
        state.bounds[piece] = state.trial_bounds[piece]
        store(state.figures, piece, fetch(state.trial_figures, piece))
    piece = first
    for position in range(left, right + 1):
        state.piece_at[np.uint64(position)] = piece
        piece += state.symbols[np.uint64(position)] == SEPARATOR


@inline
def _score_moved_separator(case: Case, state: State, plan: Figures, left: int, right: int) -> Figures:
    """Two routes join and one is cut. Those between pass whole to the next vehicle, which may be of another kind."""
    first, last = shifted_pieces(state, left, right)
    shift = 1 if state.symbols[right] == SEPARATOR else -1
    bounds = state.trial_bounds
    bounds[first], bounds[last + 1] = state.bounds[first], state.bounds[last + 1]
    for piece in range(first + 1, last + 1):
        bounds[piece] = min(max(state.bounds[piece + shift], left), right)
    for piece in range(first, last + 1):
        before, end = bounds[piece], bounds[piece + 1]
        if left < before and end < right and case.vehicles[piece]["kind"] == case.vehicles[piece + shift]["kind"]:
            figures = fetch(state.figures, piece + shift)
        else:
            figures = score_piece(case, state.symbols, piece, before + 1, end)
        plan = _replace(state, plan, piece, figures)
    return plan


@inline
def shifted_pieces(state: State, left: int, right: int) -> tuple[int, int]:
    """The first and last piece that change when a separator is swapped."""
    return state.piece_at[left], state.piece_at[right] + (state.bounds[state.piece_at[right] + 1] == right)


@inline
def _replace(state: State, plan: Figures, piece: int, figures: Figures) -> Figures:
    store(state.trial_figures, piece, figures)
    return add(add(plan, fetch(state.figures, piece), -1.0), figures, 1.0)
