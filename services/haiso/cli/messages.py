"""Lines for the person at the terminal. They go to stderr, so that stdout holds only the result."""

import re

import click

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
# Control codes, and the marks that reorder the text around them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Text from a file or a server, on one line and unable to drive the terminal."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0] in "\t\r\n" else ascii(found[0])[1:-1], text)


def say(kind: str, message: str) -> None:
    """An `error`, a `warning` or a `note`."""
    click.echo(f"{click.style(f'{kind}:', fg=_COLOURS[kind], bold=True)} {printable(message)}", err=True)


def warn(message: str) -> None:
    """Something that the planner should know."""
    say("warning", message)
