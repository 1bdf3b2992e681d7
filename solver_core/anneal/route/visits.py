"""What a visit owes to those around it: its set-up, the release of its trip, and not to be parted from them."""

from solver_core.anneal.route.state import Cells
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.native.jit import inline


@inline
def setup_at(problem: Tables, cells: Cells, cell: int) -> int:
    """The set-up that a visit takes, given the one before it."""
    parked = cells.place[cell - 1] == cells.place[cell] and problem.nodes[cells.node[cell - 1]].parks
    return 0 if parked else problem.nodes[cells.node[cell]].setup


@inline
def is_joint(problem: Tables, cells: Cells, cell: int) -> bool:
    """Whether this cell and the next are stops that must be served one after another."""
    return bool(problem.uses.visits and cells.joint[cell])


@inline
def is_reload(problem: Tables, node: int) -> bool:
    """Of a node that is being put in, which is otherwise a stop or a proxy."""
    return problem.stops <= node < problem.first_proxy


@inline
def trip_release(problem: Tables, cells: Cells, cell: int) -> int:
    """When the trip that leaves from this cell may leave."""
    release = -NO_LIMIT
    while problem.uses.releases and cells.node[cell + 1] < problem.stops:
        cell += 1
        release = max(release, problem.nodes[cells.node[cell]].release)
    return release
