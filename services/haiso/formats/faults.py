"""How a reader refuses a file, or warns about one."""

from collections.abc import Callable, Sequence

from haiso.errors import Fault, InvalidInputError

Warn = Callable[[str], None]

_MOST_LISTED = 8


def refusal(where: str, cause: str) -> InvalidInputError:
    """The error for a single fault."""
    return InvalidInputError([Fault(where, cause)])


def quoted(text: str, limit: int = 60) -> str:
    """A piece of the user's file, short enough for a message."""
    return f'"{text}"' if len(text) <= limit else f'"{text[:limit]}…"'


def listed(items: Sequence[object]) -> str:
    """The first few, for a message."""
    more = len(items) - _MOST_LISTED
    return ", ".join(map(str, items[:_MOST_LISTED])) + (f" and {more} more" if more > 0 else "")
