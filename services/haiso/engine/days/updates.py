"""From a day and its updates to the next day: all of them, or a refusal."""

import contextlib
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from types import MappingProxyType

from haiso import v1
from haiso.engine.days import amending, clock, moves, orders, reports
from haiso.engine.days.draft import Draft
from haiso.engine.days.figures import finished
from haiso.engine.days.state import Resolve, State, without_osrm
from haiso.engine.validation.faults import refuse
from haiso.errors import Fault, InvalidInputError

MAX_UPDATES = 10_000


def apply(
    state: State,
    updates: Sequence[v1.Update],
    *,
    earlier: Mapping[int, State] = MappingProxyType({}),
    resolve: Resolve = without_osrm,
) -> State:
    """`earlier` has the revisions that may be restored."""
    draft = Draft(state, resolve)
    apply_to(draft, updates, earlier)
    return finished(draft)


def apply_to(
    draft: Draft, updates: Sequence[v1.Update], earlier: Mapping[int, State], pending: Container[str] = ()
) -> None:
    """A stop that is `pending` is known not to be done."""
    if len(updates) > MAX_UPDATES:
        refuse([Fault("updates", f"{len(updates):,} updates are past the limit of {MAX_UPDATES:,}")])
    assumed_at = max((index for index, each in enumerate(updates) if each.now.assume_done), default=-1)
    lates = {index: each.late for index, each in enumerate(updates) if each.HasField("late")}
    delays = {(each.vehicle, each.copy): each.by_s for each in lates.values()}
    waiting: list[Callable[[], None]] = []
    for index, update in enumerate(updates):
        assumes = index < assumed_at
        with _under(index, update):
            match update.WhichOneof("kind"):
                case "now":
                    clock.set_now(draft, update.now, delays, pending)
                case "done":
                    waiting.append(reports.done(draft, update.done, assumes=assumes))
                case "failed":
                    waiting.append(reports.failed(draft, update.failed, assumes=assumes))
                case "late" if not assumes:
                    clock.be_late(draft, update.late)
                case "broken":
                    clock.break_down(draft, update.broken)
                case "add":
                    orders.add(draft, update.add)
                case "cancel":
                    orders.cancel(draft, update.cancel)
                case "move":
                    moves.move(draft, update.move)
                case "problem":
                    amending.replace(draft, update.problem)
                case "restore":
                    amending.restore(draft, update.restore, earlier)
                case None:
                    kinds = ", ".join(field.name for field in v1.Update.DESCRIPTOR.fields)
                    refuse([Fault("", f"an update needs one of {kinds}")])
        # A delay says how much of a plan is assumed, so wherever it stands, it follows the assumption at once.
        for number, late in lates.items() if index == assumed_at else ():
            if draft.catalogue.has((late.vehicle, late.copy)) or number < index:
                with _under(number, updates[number]):
                    clock.be_late(draft, late, is_timed=True)
        while waiting and not assumes:
            waiting.pop(0)()


@contextlib.contextmanager
def _under(index: int, update: v1.Update) -> Iterator[None]:
    """Puts an update's path before those of its faults."""
    try:
        yield
    except InvalidInputError as error:
        path = f"updates[{index}]", update.WhichOneof("kind")
        faults = (Fault(".".join(filter(None, (*path, each.field))), each.description) for each in error.faults)
        raise type(error)(faults) from None
