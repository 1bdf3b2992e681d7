"""A sweep on the terminal and in files."""

import contextlib
import csv
import io
import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click
from rich import box
from rich.console import Console
from rich.table import Column, Table

from haiso import v1
from haiso.cli.sweep import chart
from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import Price, Sweep
from haiso.cli.sweep.wording import chance, change, sentences
from haiso.formats.faults import refusal

_BAR_CELLS = 24


@contextlib.contextmanager
def counting() -> Iterator[Callable[[int, int], object]]:
    """Yields a callback that shows how many jobs have ended, if stderr is a terminal."""
    with Console(stderr=True).status("Planning") as status:
        yield lambda done, total: status.update(f"Planning: {done} of {total} jobs done")


def show(axis: Axis, sweep: Sweep) -> None:
    """The table with its bars, how far to trust it, and a sentence for each level."""
    prices = sweep.prices
    console = Console(markup=False, highlight=False, emoji=False)
    block = "█" if console.encoding.startswith("utf") else "#"
    headers = (axis.name, "Reached", "Vehicles", "Cost", "Change")
    table = Table(*(Column(header, justify="right", no_wrap=True) for header in headers), box=box.SIMPLE_HEAD)
    table.show_edge = table.pad_edge = False
    table.add_column(overflow="crop")
    for price, share in zip(prices, chart.shares(prices), strict=True):
        figures = ["", "missed", "", ""]
        if price.met:
            against_base = "" if price.level is None else change(price, prices[0])
            vehicles = str(price.candidate.plan.summary.vehicles_used)
            figures = [vehicles, f"{price.cost:,.1f}", against_base, block * round(share * _BAR_CELLS)]
        table.add_row(axis.label(price.level), axis.figure(price.candidate.value), *figures)
    console.print(table)
    click.echo("\n".join(["", chance(*sweep.base_costs), *sentences(axis, prices)]))


def check_path(path: Path) -> None:
    """Refuse a path that `write` would fail on, before any time is spent."""
    if path.suffix.lower() not in (".svg", ".csv"):
        raise refusal("--output", f"cannot write {path}: its extension must be .svg or .csv")
    if path.is_dir() or not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise refusal("--output", f"cannot write {path}: it must name a file in a folder that can be written to")


def write(path: Path, problem: v1.Problem, axis: Axis, prices: Sequence[Price]) -> None:
    """The plot or the table, by extension."""
    title = ": ".join(filter(None, (problem.name, f"the price of {axis.name.lower()}")))
    text = chart.svg(title, axis, prices) if path.suffix.lower() == ".svg" else _csv(axis, prices)
    path.write_text(text, encoding="utf-8", newline="")


def _csv(axis: Axis, prices: Sequence[Price]) -> str:
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow((axis.measure, "met", "achieved", "vehicles_used", "cost"))
    for price in prices:
        figures = (price.candidate.plan.summary.vehicles_used, round(price.cost, 6)) if price.met else ("", "")
        rows.writerow((price.level, "yes" if price.met else "no", round(price.candidate.value, 6), *figures))
    return text.getvalue()
