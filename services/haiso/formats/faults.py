"""How a reader refuses a file, or warns about one."""

from collections.abc import Callable

from haiso.errors import Fault, InvalidInputError

Warn = Callable[[str], None]


def refusal(where: str, cause: str) -> InvalidInputError:
    """The error for a single fault."""
    return InvalidInputError([Fault(where, cause)])


def quoted(text: str, limit: int = 60) -> str:
    """A piece of the user's file, short enough for a message."""
    return f'"{text}"' if len(text) <= limit else f'"{text[:limit]}…"'
