"""The flags of `haiso replan` that tell what has happened, as a day's updates."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from haiso import v1
from haiso.cli.options import bundle, option
from haiso.errors import Fault, InvalidInputError
from haiso.formats.faults import quoted, refusal
from haiso.formats.instants import parse_instant, parse_windows
from haiso.formats.sheets.plans.names import Fleet
from haiso.formats.times import DAY, parse_duration
from haiso.report.times import clock

Value = TypeVar("Value")

_PATH = re.compile(r"updates\[\d+\]\.(\w+).*")


@dataclass(frozen=True)
class News:
    """The flags --now, --done, --failed, --late and --broken."""

    now: str
    done: Sequence[str]
    failed: Sequence[str]
    late: Sequence[str]
    broken: Sequence[str]

    def now_s(self, problem: v1.Problem) -> int:
        """The present."""
        return _parsed("--now", self.now, lambda text: parse_instant(text, problem))

    def updates(self, problem: v1.Problem) -> list[v1.Update]:
        """For a problem that has its `now_s`. All that is not reported is assumed."""
        reports = [*(_done(text, problem) for text in self.done), *(_failed(text, problem) for text in self.failed)]
        reports.sort(key=lambda each: each.done.start_s or each.failed.time_s)
        fleet = Fleet(problem)
        stopped = (_vehicle("--broken", name, fleet) for name in self.broken)
        return [
            *reports,
            v1.Update(now=v1.Now(time_s=problem.now_s, assume_done=True)),
            *_delays(self.late, fleet),
            *(v1.Update(broken=v1.Broken(vehicle=vehicle, copy=copy)) for vehicle, copy in stopped),
        ]


news_options = bundle(
    "news",
    News,
    option("--now", required=True, metavar="TIME", help="The present, as 11:00. Steps begun by then are done."),
    option("--done", multiple=True, metavar="STOP@TIME", help="It was served then, as bakery@09:40. Repeatable."),
    option(
        "--failed",
        multiple=True,
        metavar="STOP@TIME[=WINDOWS]",
        help="A call in vain, and when to try again, as bakery@09:40=14:00-16:00. Repeatable.",
    ),
    option("--late", multiple=True, metavar="VEHICLE=TIME", help='Behind PLAN, as "van #2=25min". Repeatable.'),
    option("--broken", multiple=True, metavar="VEHICLE", help='It does nothing more, as "van #3". Repeatable.'),
)


def by_flags(error: InvalidInputError) -> InvalidInputError:
    """A refusal of these updates, with each path as its flag."""
    return InvalidInputError(Fault(_PATH.sub(r"--\1", each.field), each.description) for each in error.faults)


def _done(text: str, problem: v1.Problem) -> v1.Update:
    stop, _, time = text.rpartition("@")
    if not stop:
        raise refusal("--done", f"{quoted(text)} is not a stop and a time, such as bakery@09:40")
    return v1.Update(done=v1.Done(stop=stop.strip(), start_s=_past("--done", time, problem)))


def _failed(text: str, problem: v1.Problem) -> v1.Update:
    stop, _, times = text.rpartition("@")
    if not stop:
        raise refusal("--failed", f"{quoted(text)} is not a call such as bakery@09:40, or bakery@09:40=14:00-16:00")
    time, has_retry, retry = times.partition("=")
    windows = _parsed("--failed", retry, lambda each: parse_windows(each, problem)) if has_retry else []
    return v1.Update(failed=v1.Failed(stop=stop.strip(), time_s=_past("--failed", time, problem), windows=windows))


def _past(flag: str, text: str, problem: v1.Problem) -> int:
    if (time_s := _parsed(flag, text, lambda each: parse_instant(each, problem))) > problem.now_s:
        raise refusal(flag, f"{quoted(text)} is after --now, which is {clock(problem, problem.now_s)}")
    return time_s


def _delays(texts: Sequence[str], fleet: Fleet) -> Iterator[v1.Update]:
    seen = set()
    for text in texts:
        name, _, delay = text.rpartition("=")
        if not name:
            raise refusal("--late", f'{quoted(text)} is not a vehicle and a delay, such as "van #2=25min"')
        if (member := _vehicle("--late", name, fleet)) in seen:
            raise refusal("--late", f"{quoted(name)} is given twice")
        seen.add(member)
        if (by_s := _parsed("--late", delay, parse_duration)) > 7 * DAY:
            raise refusal("--late", f"{quoted(delay)} is over a week")
        yield v1.Update(late=v1.Late(vehicle=member[0], copy=member[1], by_s=by_s))


def _vehicle(flag: str, name: str, fleet: Fleet) -> tuple[str, int]:
    if found := fleet.find(name.strip()):
        return found
    raise refusal(flag, f"{quoted(name)} {fleet.unknown}")


def _parsed(flag: str, text: str, parse: Callable[[str], Value]) -> Value:
    try:
        return parse(text)
    except ValueError as error:
        raise refusal(flag, f"{quoted(text)} {error}") from None
