"""What one more stop would cost, in each of some slots."""

from collections.abc import Sequence

from haiso import v1
from haiso.engine.days.draft import Draft
from haiso.engine.days.orders import extend
from haiso.engine.days.state import Resolve, State, copied, without_osrm
from haiso.engine.translate.problem import to_windows
from haiso.engine.validation.faults import in_order, refuse
from haiso.errors import Fault, InvalidInputError

MAX_SLOTS = 100


def quote(
    state: State,
    stop: v1.Stop,
    slots: Sequence[v1.Window],
    location: v1.Location | None = None,
    *,
    resolve: Resolve = without_osrm,
) -> list[v1.Quote]:
    """One for each slot or, with none, one for the stop's own windows. The stop needs no id, and is at `location`."""
    if len(slots) > MAX_SLOTS:
        refuse([Fault("slots", f"{len(slots):,} slots are past the limit of {MAX_SLOTS}")])
    refuse(fault for index, slot in enumerate(slots) for fault in in_order(f"slots[{index}]", slot))
    draft, stop, locations = Draft(state, resolve), copied(stop), [] if location is None else [copied(location)]
    stop.id = stop.id or _unused("the new stop", draft)
    for place in locations:
        place.id = place.id or stop.location or _unused("the new place", draft)
        stop.location = stop.location or place.id
    try:
        extend(draft, [stop], locations, [])
    except InvalidInputError as error:
        paths = (each.field.replace("stops[0]", "stop").replace("locations[0]", "location") for each in error.faults)
        raise InvalidInputError(map(Fault, paths, (each.description for each in error.faults))) from None
    part = draft.part(None)
    spans = [to_windows([slot]) for slot in slots] or [to_windows(stop.windows)]
    quotes = [part.quote(stop.id, windows) for windows in spans]
    for each, slot in zip(quotes, slots, strict=False):
        each.slot.CopyFrom(slot)
    return quotes


def _unused(name: str, draft: Draft) -> str:
    while name in draft.catalogue.stops or name in draft.catalogue.places:
        name += "'"
    return name
