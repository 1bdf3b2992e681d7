"""Tables on stdout: styled and wrapped on a terminal, plain and whole in a pipe."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from haiso.cli.messages import printable

_PIPE_WIDTH = 1_000_000


def text(content: str, style: str = "") -> Text:
    """A piece of text that is never taken for markup or a terminal code."""
    return Text.assemble((printable(content), style))


def table(columns: Sequence[str], rows: Iterable[Sequence[str | Text]], *, headed: bool = True) -> Table:
    """A column whose name ends in `>` is aligned right."""
    lines = box.SIMPLE_HEAD if headed and sys.stdout.isatty() else None
    result = Table(box=lines, show_header=headed, show_edge=False, pad_edge=False, collapse_padding=bool(lines))
    for name in columns:
        result.add_column(name.removesuffix(">"), justify="right" if name.endswith(">") else "left", overflow="fold")
    for row in rows:
        result.add_row(*(text(cell) if isinstance(cell, str) else cell for cell in row))
    return result


def show(*blocks: RenderableType) -> None:
    """Prints blocks with an empty line between them."""
    console = Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH, highlight=False)
    rendered = []
    for block in blocks:
        with console.capture() as capture:
            console.print(block)
        rendered.append("\n".join(line.rstrip() for line in capture.get().splitlines()))
    print("\n\n".join(rendered))
