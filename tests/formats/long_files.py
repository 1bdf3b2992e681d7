"""A day with any number of stops in each format, written in a stream, for tests and benchmarks."""

import io
import json
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import openpyxl

HEADER = ("id", "name", "lat", "lon", "kg")
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
ODS_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style", "calcext")
)


def rows(stops: int) -> Iterator[tuple[int, str, float, float, int]]:
    for number in range(1, stops + 1):
        yield (
            number,
            f"Shop {number}",
            round(35 + number % 997 / 1e4, 4),
            round(139 + number % 991 / 1e4, 4),
            1 + number % 9,
        )


def _write(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w") as file:
        file.writelines(pieces)


def _add(archive: zipfile.ZipFile, name: str, pieces: Iterable[str]) -> None:
    with io.TextIOWrapper(archive.open(name, "w", force_zip64=True), encoding="utf-8") as part:
        part.writelines(pieces)


def csv(path: Path, stops: int) -> None:
    _write(path, (",".join(map(str, row)) + "\n" for row in chain([HEADER], rows(stops))))


def problem_json(path: Path, stops: int) -> None:
    """With the locations first, as haiso itself writes them."""
    places = (f',{{"id":"{n}","name":"{name}","lat":{lat},"lon":{lon}}}' for n, name, lat, lon, _ in rows(stops))
    visits = (f'{"," * (n > 1)}{{"id":"{n}","location":"{n}","delivery":{{"kg":{kg}}}}}' for n, *_, kg in rows(stops))
    vehicles = json.dumps([{"id": "van", "start": "0", "capacity": {"kg": 900}}])
    start, end = '{"locations":[{"id":"0","lat":35,"lon":139}', f'],"vehicles":{vehicles}}}'
    _write(path, chain([start], places, ['],"stops":['], visits, [end]))


def vrplib(path: Path, stops: int) -> None:
    start = (
        f"TYPE : CVRP\nDIMENSION : {stops + 1}\nCAPACITY : 900\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"
    )
    places = (f"{n + 1} {n % 997} {n % 991}\n" for n, *_ in rows(stops))
    _write(path, chain([start], places, ["DEMAND_SECTION\n1 0\n"], (f"{n + 1} {kg}\n" for n, *_, kg in rows(stops))))


def solomon(path: Path, stops: int) -> None:
    start = "LONG\n\nVEHICLE\nNUMBER CAPACITY\n25 900\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD.\n\n0 0 0 0 0 9000 0\n"
    _write(path, chain([start], (f"{n} {n % 997} {n % 991} {kg} 0 9000 10\n" for n, *_, kg in rows(stops))))


def xlsx(path: Path, stops: int, other_sheet: Iterable[str] = ()) -> None:
    """With shared strings, as Excel writes it. A second sheet, "Other", has a header and one row of these texts."""
    other = list(other_sheet)
    book, frame = openpyxl.Workbook(), io.BytesIO()
    book.create_sheet("Other")
    book.save(frame)

    def texts(indices: Iterable[int]) -> str:
        return "".join(f'<c t="s"><v>{index}</v></c>' for index in indices)

    def sheet(cells: Iterable[str]) -> Iterator[str]:
        filled = (f"<row>{each}</row>" for each in cells)
        return chain([f'<worksheet xmlns="{MAIN}"><sheetData>'], filled, ["</sheetData></worksheet>"])

    header, first_other = texts(range(len(HEADER))), len(HEADER) + stops
    body = (
        f"<c><v>{n}</v></c>{texts([len(HEADER) + n - 1])}" + "".join(f"<c><v>{figure}</v></c>" for figure in figures)
        for n, _, *figures in rows(stops)
    )
    strings = (f"<si><t>{text}</t></si>" for text in chain(HEADER, (row[1] for row in rows(stops)), other))
    declared = (
        '<Override PartName="/xl/sharedStrings.xml" '
        'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/></Types>'
    )
    with zipfile.ZipFile(frame) as empty, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        parts = {name: [empty.read(name).decode().replace("</Types>", declared)] for name in empty.namelist()} | {
            "xl/worksheets/sheet1.xml": sheet(chain([header], body)),
            "xl/worksheets/sheet2.xml": sheet(
                [header, texts(range(first_other, first_other + len(other)))] * bool(other)
            ),
            "xl/sharedStrings.xml": chain([f'<sst xmlns="{MAIN}">'], strings, ["</sst>"]),
        }
        for name, pieces in parts.items():
            _add(archive, name, pieces)


def ods_with(path: Path | io.BytesIO, table_rows: Iterable[str], styles: str = "") -> None:
    """A document with one table of these rows."""
    start = (
        f"<office:document-content {ODS_NAMESPACES}><office:automatic-styles>{styles}</office:automatic-styles>"
        '<office:body><office:spreadsheet><table:table table:name="Monday">'
    )
    end = "</table:table></office:spreadsheet></office:body></office:document-content>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        _add(archive, "content.xml", chain([start], table_rows, [end]))


def ods_cell(value: object, attributes: str = "", shown: object = None) -> str:
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return (
        f"<table:table-cell office:value-type={kind} {attributes}><text:p>{shown or value}</text:p></table:table-cell>"
    )


def ods_row(*cells: str, attributes: str = "") -> str:
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def ods(path: Path, stops: int) -> None:
    ods_with(path, (ods_row(*map(ods_cell, row)) for row in chain([HEADER], rows(stops))))


SHEETS = {"csv": csv, "xlsx": xlsx, "ods": ods}
WRITERS = SHEETS | {"json": problem_json, "vrplib": vrplib, "solomon": solomon}
