"""The tables and the plot of `benchmarks.gaps`."""

from collections import Counter
from collections.abc import Callable
from operator import itemgetter
from pathlib import Path
from statistics import fmean

from benchmarks.journal import Record
from benchmarks.tables import grouped, hardware, print_table


def print_tables(records: list[Record]) -> None:
    versions = dict.fromkeys(f"{record['solver']} {record['version']}" for record in records)
    print(f"{', '.join(versions)}. {hardware()}.")
    print("Gaps are in % of the best-known cost. A mean is over valid plans; any other run is named beside it.")
    folders = grouped(records, itemgetter("folder"))
    mixed = [each for group in folders.values() if len(grouped(group, itemgetter("family"))) > 1 for each in group]
    _print_by_run("Mean gap by folder", records, folders | {"all that every solver ran": _common(records)}, _gap)
    if mixed:
        _print_by_run(
            "Mean gap by family", records, grouped(mixed, lambda each: f"{each['folder']} {each['family']}"), _gap
        )
    _print_by_run(
        "Gap by instance", records, grouped(records, lambda each: f"{each['folder']} {each['instance']}"), _gap
    )
    if paired := [record for record in records if "vehicles" in record and record["status"] == "ok"]:
        rows = grouped(paired, lambda each: f"{each['folder']} {each['instance']}") | {"mean": _common(paired)}
        _print_by_run("Vehicles / best known (gap in distance alone)", paired, rows, _vehicles)
    _print_resources(records)


def _common(records: list[Record]) -> list[Record]:
    """The runs on instances that every solver has run, so that their means compare."""
    solvers = len(grouped(records, _solver))
    instances = grouped(records, itemgetter("folder", "instance")).values()
    return [record for runs in instances if len(grouped(runs, _solver)) == solvers for record in runs]


def _solver(record: Record) -> str:
    return record["solver"] + (f" ×{record['threads']}" if record["threads"] > 1 else "")


def _column(record: Record) -> str:
    return f"{_solver(record)}, {record['seconds']:g} s"


def _print_by_run(
    title: str, records: list[Record], rows: dict[str, list[Record]], cell: Callable[[list[Record]], str]
) -> None:
    columns = list(grouped(sorted(records, key=itemgetter("seconds")), _column))
    cells = ([name, *(cell(grouped(row, _column).get(column, [])) for column in columns)] for name, row in rows.items())
    print_table(title, ["", *columns], cells)


def _gap(records: list[Record]) -> str:
    gaps = [record["gap"] for record in records if record["status"] == "ok"]
    faults = Counter(record["status"] for record in records if record["status"] != "ok")
    notes = ", ".join(f"{count} of {len(records)} {status}" for status, count in faults.items())
    return " ".join(filter(None, [f"{fmean(gaps):.2f}" if gaps else "–", notes and f"({notes})"]))


def _vehicles(records: list[Record]) -> str:
    if not records:
        return "–"
    used, best, gap = (fmean(map(itemgetter(name), records)) for name in ("vehicles", "best_vehicles", "distance_gap"))
    return f"{round(used, 2):g} / {round(best, 2):g} ({gap:+.2f})"


def _print_resources(records: list[Record]) -> None:
    def figure(group: list[Record], name: str, combine: Callable[[list[float]], float], style: str) -> str:
        values = [record[name] for record in group if record.get(name) is not None]
        return format(combine(values), style) if values else "–"

    # Large instances differ too much in size to share a row.
    groups = grouped(records, lambda each: (each["instance" if each["folder"] == "large" else "folder"], _column(each)))
    rows = (
        (
            *key,
            figure(group, "moves_per_s", fmean, ",.0f"),
            figure(group, "first_plan_s", max, ".2f"),
            figure(group, "elapsed_s", max, ".2f"),
            figure(group, "peak_mb", max, ",.0f"),
        )
        for key, group in groups.items()
    )
    header = ("", "Run", "Mean moves a second", "Latest first plan, s", "Longest run, s", "Peak memory, MB")
    print_table("Speed and memory", header, rows)


def plot(records: list[Record], path: Path) -> None:
    """Mean gap against time. A point is hollow where its mean leaves out runs with no valid plan."""
    from matplotlib.figure import Figure

    axes = Figure(figsize=(7, 4.2), layout="constrained").subplots()
    for solver, runs in grouped(_common(records), _solver).items():
        points = []
        for seconds, group in sorted(grouped(runs, itemgetter("seconds")).items()):
            if gaps := [record["gap"] for record in group if record["status"] == "ok"]:
                points.append((seconds, fmean(gaps), len(gaps) == len(group)))
        (line,) = axes.plot([point[0] for point in points], [point[1] for point in points], label=solver)
        for seconds, gap, whole in points:
            axes.plot(seconds, gap, "o", color=line.get_color(), markerfacecolor=None if whole else "white")
    limits = sorted({record["seconds"] for record in records})
    axes.set(xscale="log", xlabel="Time limit, s (hollow: some runs gave no valid plan)", ylabel="Mean gap, %")
    axes.set_xticks(limits, [f"{seconds:g}" for seconds in limits])
    axes.set_xticks([], minor=True)
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    axes.legend()
    axes.figure.savefig(path, dpi=110)
    print(f"\nPlot: {path}")
