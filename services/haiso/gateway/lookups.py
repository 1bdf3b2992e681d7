"""A gateway's use of its geocoder: one address at a time for all callers together, and each only once."""

import asyncio
import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Sequence
from concurrent.futures import Future

from haiso.formats import Lookups
from haiso.geocoding import Address, Geocoder, GeocoderError, Match

__all__ = ["SharedGeocoder"]

log = logging.getLogger(__name__)

_KEPT_S = 24 * 3600.0
_MOST_KEPT_MATCHES = 100_000
_REST_S = 10.0  # after a failure, in which nothing is sent


class SharedGeocoder:
    """Answers are kept for each caller apart, or a quick one would tell who else delivers there."""

    def __init__(self, geocoder: Geocoder) -> None:
        self._geocoder = geocoder
        self._kept: OrderedDict[tuple[str, Address], tuple[float, list[Match]]] = OrderedDict()  # the oldest first
        self._kept_matches = 0
        self._failure, self._failed_at = "", 0.0
        self._turn = asyncio.Lock()
        self._next_of: dict[str, asyncio.Task[None]] = {}  # Each caller has one address in the queue.

    async def look_up(self, caller: str, addresses: Sequence[Address], limit_s: float) -> Lookups:
        """What is known by the limit. An address that is under way then is still finished, for the next call."""
        self._forget()
        deadline, failure = time.monotonic() + limit_s, ""
        for address in addresses:
            while (caller, address) not in self._kept and not (failure := self._recent_failure()):
                if (left_s := deadline - time.monotonic()) <= 0:
                    return self._known(caller, addresses, "")
                if caller not in self._next_of:
                    self._next_of[caller] = asyncio.create_task(self._ask(caller, address))
                await asyncio.wait([self._next_of[caller]], timeout=left_s)
            if failure:
                break
        return self._known(caller, addresses, failure)

    async def _ask(self, caller: str, address: Address) -> None:
        try:
            async with self._turn:
                if not self._recent_failure():
                    matches = await _in_background(self._geocoder, address)
                    self._kept[caller, address] = time.monotonic(), matches
                    self._kept_matches += 1 + len(matches)
        except GeocoderError as error:
            log.warning("the geocoder failed", extra={"cause": str(error)})
            self._failure, self._failed_at = str(error), time.monotonic()
        finally:
            del self._next_of[caller]

    def _recent_failure(self) -> str:
        return self._failure if time.monotonic() < self._failed_at + _REST_S else ""

    def _known(self, caller: str, addresses: Sequence[Address], failure: str) -> Lookups:
        return Lookups(
            {each: self._kept[caller, each][1] for each in addresses if (caller, each) in self._kept}, failure
        )

    def _forget(self) -> None:
        while self._kept:
            found_at, matches = next(iter(self._kept.values()))
            if time.monotonic() < found_at + _KEPT_S and self._kept_matches <= _MOST_KEPT_MATCHES:
                return
            self._kept.popitem(last=False)
            self._kept_matches -= 1 + len(matches)


def _in_background(geocoder: Geocoder, address: Address) -> asyncio.Future[list[Match]]:
    """On a thread that does not hold up the gateway's exit, as one of the event loop's own would."""
    outcome = Future[list[Match]]()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(geocoder.look_up(address))
            except Exception as error:
                outcome.set_exception(error)

    threading.Thread(target=run, name="haiso-geocoder", daemon=True).start()
    return asyncio.wrap_future(outcome)
