"""What passes between a capped process and its parent: orders one way, and outcomes the other."""

import pickle
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import IO, Generic, TypeVar

from haiso.errors import HaisoError

__all__ = ["BugError", "Order", "outcome_of", "receive", "send"]

ResultT = TypeVar("ResultT")

_LENGTH_BYTES = 8


class Order(Generic[ResultT]):
    """A piece of work, packed. `work` is a module's function, or a `functools.partial` of one."""

    def __init__(self, doing: str, work: Callable[[], ResultT]) -> None:
        self.doing = doing
        self.packed = pickle.dumps(work)


class BugError(Exception):
    """The work raised an error that is not haiso's own. `origin` is safe to log: it quotes no input."""

    def __init__(self, origin: str, report: str) -> None:
        super().__init__(origin, report)
        self.origin = origin

    def __str__(self) -> str:
        return f"in a capped process:\n{self.args[1]}"


def outcome_of(packed: bytes) -> bytes:
    """Does an order's work, and packs its result and its error. One of the two is None."""
    try:
        return pickle.dumps((pickle.loads(packed)(), None))
    except HaisoError as error:
        return pickle.dumps((None, error))
    except MemoryError:
        return pickle.dumps((None, MemoryError()))
    except Exception as error:
        frames = (f"{Path(frame.filename).name}:{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__))
        origin = f"{type(error).__name__} at {' > '.join(frames)}"
        return pickle.dumps((None, BugError(origin, traceback.format_exc())))


def send(stream: IO[bytes], message: bytes) -> None:
    """Writes one message."""
    stream.write(len(message).to_bytes(_LENGTH_BYTES))
    stream.write(message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """Reads one message, or raises EOFError if the other end is gone."""
    length = int.from_bytes(stream.read(_LENGTH_BYTES))
    if not length or len(message := stream.read(length)) < length:
        raise EOFError
    return message
