"""Jobs and shipments as stops."""

from haiso.formats.vroom.entries import Entry
from haiso.formats.vroom.loads import Loads
from haiso.formats.vroom.places import Places
from haiso.v1.problem_pb2 import Problem, Stop, Window

KINDS = ("job", "pickup", "delivery")


def stop_id(kind: str, number: str) -> str:
    """VROOM's ids are unique only within their kind."""
    return number if kind == "job" else f"{kind}-{number}"


class Tasks:
    """Adds stops and shipments to a problem that has its vehicles."""

    def __init__(self, problem: Problem, places: Places, loads: Loads) -> None:
        self._problem, self._places, self._loads = problem, places, loads
        self._types = {vehicle.attributes.get("type") for vehicle in problem.vehicles}
        self._starts = {vehicle.start for vehicle in problem.vehicles}
        self._paths: dict[str, str] = {}

    def add_job(self, job: Entry) -> None:
        """One stop, whose goods come from the route's start or go to its end."""
        stop = self._add_stop("job", job, job)
        stop.pickup.update(self._loads.of(job, "pickup"))
        if "amount" in job and ("delivery" in job or "pickup" in job):
            job.note("amount", "is ignored beside a delivery or a pickup, as in VROOM")
        stop.delivery.update(self._loads.of(job, "delivery" if "delivery" in job or "pickup" in job else "amount"))

    def add_shipment(self, shipment: Entry) -> None:
        """Two stops, and the load between them."""
        ends = {}
        for kind in ("pickup", "delivery"):
            if kind not in shipment:
                raise shipment.refusal(kind, "is missing")
            ends[kind] = self._add_stop(kind, shipment.entry(kind), shipment).id
        number = len(self._problem.shipments) + 1
        self._problem.shipments.add(id=f"shipment-{number}", load=self._loads.of(shipment, "amount"), **ends)

    def _add_stop(self, kind: str, task: Entry, owner: Entry) -> Stop:
        stop = self._problem.stops.add(
            id=stop_id(kind, task.id()),
            location=self._places.of(task, "location"),
            setup_s=self._seconds(task, "setup"),
            service_s=self._seconds(task, "service"),
            windows=[Window(start_s=start, end_s=end) for start, end in task.spans("time_windows")],
            skills=map(str, owner.wholes("skills")),
            priority=owner.whole("priority", most=100),
        )
        if (first := self._paths.setdefault(stop.id, task.path)) != task.path:
            raise task.refusal("id", f"{task.id()} is the id of {first} too")
        if not stop.location:
            raise task.refusal("location", "is missing; give it, or a location_index beside a matrix")
        if description := task.text("description"):
            stop.attributes["description"] = description
        if stop.setup_s and stop.location in self._starts:
            task.note("setup", "is spent even where a route begins with this task at its own start, unlike in VROOM")
        return stop

    def _seconds(self, task: Entry, key: str) -> int:
        """A stop takes one time whoever serves it, so the longest is the safe one."""
        usual = task.whole(key)
        if f"{key}_per_type" not in task:
            return usual
        per_type = task.entry(f"{key}_per_type")
        stated = {name: per_type.whole(name) for name in per_type.unread()}
        times = {stated.get(name or "", usual) for name in self._types}
        if len(times) > 1:
            task.note(f"{key}_per_type", "cannot differ by vehicle in haiso, so every vehicle takes the longest")
        return max(times, default=usual)
