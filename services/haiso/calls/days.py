"""The work of the calls on days: the engine's functions, from stored sections to stored sections.

Travel is a section of its own, since a matrix is most of a day's bytes and hardly ever changes.
"""

from collections.abc import Mapping

from haiso import v1
from haiso.calls.downloads import Download, download
from haiso.calls.roads import ROADS, KeptRoads
from haiso.engine import days
from haiso.engine.validation import validate
from haiso.errors import HaisoError

__all__ = ["NewerDayError", "adopt", "create", "fill", "job_problem", "quote", "report", "update", "uses_roads"]

Content = Mapping[str, bytes]

_PROBLEM, _TRAVEL, _PLAN = "problem", "travel", "plan"


class NewerDayError(HaisoError):
    """A later release stored a rule in this day, which this one would pass over."""


def fill(content: Content, problem: v1.Problem, plan: v1.Plan) -> None:
    """Parses a day into two empty messages."""
    problem.MergeFromString(content.get(_PROBLEM, b""))
    problem.MergeFromString(content.get(_TRAVEL, b""))
    plan.MergeFromString(content.get(_PLAN, b""))


def uses_roads(content: Content) -> bool:
    """Whether a new location would have to be looked up in OSRM."""
    return bool(content.get(ROADS))


def create(request: v1.CreateDayRequest, osrm_url: str | None) -> tuple[str, Content]:
    """The problem's name, and the day's sections."""
    roads = KeptRoads({}, osrm_url)
    state = days.create(request.problem, request.plan if request.HasField("plan") else None, resolve=roads.resolve)
    return state.problem.name, _sections(state, roads, with_travel=True)


def update(
    content: Content, request: v1.UpdateDayRequest, earlier: Mapping[int, Content], osrm_url: str | None
) -> tuple[str, Content]:
    """The problem's name, and the sections that may have changed."""
    roads = KeptRoads(content, osrm_url)
    restorable = {revision: _state(each) for revision, each in earlier.items()}
    state = days.apply(_state(content), request.updates, earlier=restorable, resolve=roads.resolve)
    replaces_problem = any(each.WhichOneof("kind") in ("problem", "restore") for each in request.updates)
    return state.problem.name, _sections(state, roads, with_travel=replaces_problem)


def quote(content: Content, request: v1.QuoteStopRequest, osrm_url: str | None) -> list[v1.Quote]:
    location = request.location if request.HasField("location") else None
    return days.quote(
        _state(content), request.stop, request.slots, location, resolve=KeptRoads(content, osrm_url).resolve
    )


def job_problem(content: Content, options: v1.Options) -> bytes:
    """The problem of the day's job, which is checked as any other job's."""
    problem = days.job_problem(_state(content))
    validate(problem, options)
    return problem.SerializeToString(deterministic=True)


def adopt(began: Content, content: Content, plan: v1.Plan, osrm_url: str | None) -> Content | str:
    """The sections that a job's plan changes, or the sentence that says why it cannot be taken."""
    roads = KeptRoads(content, osrm_url)
    outcome = days.adopt(_state(began), _state(content), plan, resolve=roads.resolve)
    return outcome if isinstance(outcome, str) else _sections(outcome, roads, with_travel=False)


def report(content: Content, name: str, file_format: str, tiles: str | None, osrm_url: str | None) -> Download:
    problem, plan = _state(content)
    return download(problem, v1.Job(id=name, plan=plan), file_format, tiles, osrm_url)


def _state(content: Content) -> days.State:
    state = days.State(v1.Problem(), v1.Plan())
    state.problem.MergeFromString(stored := content.get(_PROBLEM, b""))
    state.problem.DiscardUnknownFields()
    if state.problem.ByteSize() < len(stored):
        raise NewerDayError("the day has a field that this haiso does not know: upgrade it")
    fill({**content, _PROBLEM: b""}, *state)
    return state


def _sections(state: days.State, roads: KeptRoads, *, with_travel: bool) -> Content:
    """It takes the state apart, which nothing may use afterwards."""
    problem, plan = state
    sections = dict(roads.sections_for(problem, plan))
    if with_travel:
        sections[_TRAVEL] = v1.Problem(travel=problem.travel).SerializeToString(deterministic=True)
    problem.ClearField("travel")
    return sections | {
        _PROBLEM: problem.SerializeToString(deterministic=True),
        _PLAN: plan.SerializeToString(deterministic=True),
    }
