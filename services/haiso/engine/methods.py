"""The methods of search, and their compiled kernels. numba is imported only when one is needed."""

import contextlib
import functools
import importlib
import os
from collections.abc import Iterator, Sequence

from haiso import v1
from haiso.engine.validation.options import PAPER_METHODS
from solver_core.cache import cache_folder
from solver_core.editing.repair import without_needless_end
from solver_core.model import Problem, Route, StepKind
from solver_core.scoring import score
from solver_core.search import Budget, Progress, Search, Term

_PACKAGES = ("anneal", "paper")
_STAMP = "complete"


def start_search(method: int, problem: Problem, budget: Budget, routes: Sequence[Route]) -> Search:
    """Build a first whole plan from `routes`."""
    locked = sum(step.kind is StepKind.STOP for route in routes for step in route.steps[: route.locked])
    if locked == len(problem.stops) or not any(vehicle.count for vehicle in problem.vehicles):
        return _Settled(problem, routes)
    if method in PAPER_METHODS:
        from solver_core.paper import PaperAnnealing

        return PaperAnnealing(problem, budget, routes, tuned=method == v1.Method.METHOD_PAPER)
    from solver_core.anneal import Annealing

    return Annealing(problem, budget, routes)


class _Settled:
    """The search of a problem with no stop that may move."""

    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self._start, self._routes = routes, [without_needless_end(problem, route) for route in routes]
        self._score = min(score(problem, routes), score(problem, self._routes), key=lambda each: each.rank)

    def __iter__(self) -> Iterator[Progress]:
        result = self._score
        terms = {outcome.measure: Term(outcome.satisfaction, 0.0) for outcome in result.outcomes}
        yield Progress(1.0, 0.0, result.satisfaction, 1.0, terms, result.cost, result.satisfaction, 0)

    def routes(self) -> Sequence[Route]:
        return self._routes

    def start(self) -> Sequence[Route]:
        return self._start


def warm_up(method: int | None = None) -> None:
    """Compile or load the kernels of one method, or of all."""
    for package in _packages_of(method):
        _warm_up(package)


def is_compiled(method: int | None = None) -> bool:
    """Whether `warm_up` has cached these kernels before, so that it will be quick. This does not import numba."""
    return all(os.path.exists(cache_folder(package) / _STAMP) for package in _packages_of(method))


def _packages_of(method: int | None) -> Sequence[str]:
    return _PACKAGES if method is None else ["paper" if method in PAPER_METHODS else "anneal"]


@functools.cache
def _warm_up(package: str) -> None:
    importlib.import_module(f"solver_core.{package}").warm_up()
    with contextlib.suppress(OSError):
        (cache_folder(package) / _STAMP).touch()
