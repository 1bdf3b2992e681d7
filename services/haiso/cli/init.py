"""`haiso init`."""

import csv
import shlex
from pathlib import Path

import click
import openpyxl
from openpyxl.styles import Font

from haiso.cli.messages import printable
from haiso.formats.faults import refusal

Rows = list[list[str | float]]

# Made-up orders at stations in Tokyo.
_STOPS: Rows = [
    ["id", "name", "lat", "lon", "kg", "service_min", "window_start", "window_end", "skills"],
    ["001", "Shinjuku", 35.6896, 139.7006, 120, 10, "09:00", "12:00", ""],
    ["002", "Shibuya", 35.658, 139.7016, 80, 10, "", "", ""],
    ["003", "Ikebukuro", 35.7295, 139.7109, 150, 15, "09:00", "11:00", "fridge"],
    ["004", "Ueno", 35.7138, 139.7773, 60, 5, "", "", ""],
    ["005", "Shinagawa", 35.6285, 139.7388, 200, 15, "10:00", "15:00", ""],
    ["006", "Kinshicho", 35.6968, 139.8144, 90, 10, "", "", "fridge"],
    ["007", "Nakano", 35.7058, 139.6658, 110, 10, "", "14:00", ""],
    ["008", "Kita-Senju", 35.7497, 139.805, 70, 5, "", "", ""],
]
_VEHICLES: Rows = [
    ["id", "count", "depot_lat", "depot_lon", "capacity_kg", "shift_start", "shift_end", "skills", "driver_rules"],
    ["van", 2, 35.6812, 139.7671, 500, "08:00", "18:00", "", ""],
    ["chilled", 1, 35.6812, 139.7671, 400, "08:00", "18:00", "fridge", ""],
]


@click.command()
@click.argument("folder", default=".", type=click.Path(file_okay=False, path_type=Path))
def init(folder: Path) -> None:
    """Write starter sheets into FOLDER: stops.xlsx, and the same as stops.csv and vehicles.csv."""
    workbook, stops, vehicles = paths = [folder / name for name in ("stops.xlsx", "stops.csv", "vehicles.csv")]
    if existing := [str(path) for path in paths if path.exists()]:
        raise refusal(", ".join(existing), "already there, so nothing was written; name another folder")
    folder.mkdir(parents=True, exist_ok=True)
    _write_workbook(workbook, {"stops": _STOPS, "vehicles": _VEHICLES})
    for path, rows in ((stops, _STOPS), (vehicles, _VEHICLES)):
        with path.open("x", encoding="utf-8-sig", newline="") as file:  # the mark tells Excel that it is UTF-8
            csv.writer(file).writerows(rows)
    workbook_name, stops_name, vehicles_name = (shlex.quote(printable(str(path))) for path in paths)
    click.echo(
        f"Wrote {workbook_name}, {stops_name} and {vehicles_name}. Put in your own rows, or try them as they are:\n"
    )
    click.echo(f"  haiso solve {workbook_name} --output plan.html")
    click.echo(f"  haiso solve {stops_name} --fleet {vehicles_name}")


def _write_workbook(path: Path, sheets: dict[str, Rows]) -> None:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.worksheets[0])
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append([None if value == "" else value for value in row])
        sheet.freeze_panes = "A2"
        for header in sheet[1]:
            header.font = Font(bold=True)
            sheet.column_dimensions[header.column_letter].width = 14
        # Ids are text, so that a spreadsheet keeps the zeros of 007.
        for cell in (sheet.column_dimensions["A"], *sheet["A"]):
            cell.number_format = "@"
    workbook.save(path)
