"""Ways to change a file: in its cells, its JSON, its words, its XML or its bytes."""

import csv
import io
import json
import re
import zipfile
from random import Random

from haiso.formats.sheets.headers import FLEET, STOPS
from tests.formats.fuzz import samples

NUMBERS = [
    *("0", "1", "-1", "2", "3", "0.5", "-0", "24", "100", "1440", "16384", "65536", "1048576", "86400", "1e9", "1e15"),
    *("2147483647", "4294967295", "4294967296", "18446744073709551616", "1e308", "1e999", "1e-320", "9" * 400),
]
TEXTS = [
    *NUMBERS,
    *(
        "",
        " ",
        "-",
        "n/a",
        "nan",
        "inf",
        "#N/A",
        "=1+1",
        '="007"',
        "'",
        '"',
        "\n",
        "\0",
        "\x1b",
        "²",
        "٣",
        "１２",
        "½",
        "😀",
    ),
    *("1,200", "1.200,5", "1 200", "12 kg", "1.5 t", "3 cwt", "0900", "0.375", "45733.5", "1742202000", "330-0801"),
    *(
        "9:00",
        "25:30",
        "999:59",
        "0:00-0:00",
        "9-5",
        "23:00-01:00",
        "1-5pm",
        "午前中",
        "noon",
        "from 9",
        "10:00",
        "1h30",
    ),
    *(
        "2025-03-17",
        "1/2/2025 9:00",
        "0001-01-01T00:00+14:00",
        "9999-12-31 23:59z",
        "31.02.2025",
        "9:00-12:00;11:00-13:00",
    ),
    *("yes", "no", "x", "○", "depot", "pickup", "delivery", "Total", "Lunch", "Rest", "cancelled", "Note: call", "eu"),
    *(
        "start",
        "end",
        "position",
        "on board",
        "collect",
        "stopped",
        "break",
        "van #2",
        "kg",
        "min",
        "(mm:ss)",
        "x" * 300,
    ),
]
HEADERS = [
    *(prefix + field for field in STOPS.fields for prefix in ("", "from_", "to_", "Usual ")),
    *FLEET.fields,
    *("kg", "pickup_kg", "Load", "Weight of goods", "Unit", "pallets", "window2", "window_start_s", "release_min"),
]
_ALL_CELLS = [
    cell for each in samples.SHEETS for row in csv.reader(io.StringIO(each.problem + each.fleet)) for cell in row
]
_TOKEN = re.compile(r"[\w.]+|[^\w\s]")


def cells(text: str, chance: Random) -> str:
    rows = [row or [""] for row in csv.reader(io.StringIO(text))] or [[""]]
    row, other = chance.choice(rows), chance.choice(rows)
    at, value = chance.randrange(len(row)), chance.choice(chance.choice([TEXTS, _ALL_CELLS]))
    match chance.randrange(9):
        case 0 | 1:
            row[at] = value
        case 2:
            row[at] = chance.choice([value + row[at], f"{row[at]} {value}", f"{row[at]}-{value}"])
        case 3:
            rows[0][at % len(rows[0])] = chance.choice(HEADERS)
        case 4:
            rows[0].append(chance.choice(chance.choice([HEADERS, _ALL_CELLS])))
            for each in rows[1:]:
                each.append(chance.choice([value, value, chance.choice(TEXTS), *each[at : at + 1]]))
        case 5:
            rows = [each[:at] + each[at + 1 :] for each in rows]
        case 6:
            rows.insert(chance.randint(0, len(rows)), chance.choice([row, [value], [""] * at + [value]]))
        case 7:
            rows.remove(row)
        case 8:
            row[:], other[:] = other[:], row[:]
    content = io.StringIO()
    csv.writer(content).writerows(rows)
    return content.getvalue()


def members(text: str, chance: Random) -> str:
    """Replaces, repeats or removes one value of a JSON document."""
    document = json.loads(text)
    places, pending = [], [document]
    while pending:
        owner = pending.pop()
        for key in owner if isinstance(owner, dict) else range(len(owner)):
            places.append((owner, key))
            pending += [owner[key]] * isinstance(owner[key], dict | list)
    (owner, key), (other, other_key) = chance.choice(places), chance.choice(places)
    borrowed = json.loads(json.dumps(other[other_key]))
    match chance.randrange(6):
        case 0:
            del owner[key]
        case 1 if isinstance(owner, list):
            owner.append(json.loads(json.dumps(owner[key])))
        case 1:
            owner[str(other_key)] = borrowed
        case 2:
            owner[key] = chance.choice([borrowed, None, True, [], {}, [[]], "\ud800", chance.choice(TEXTS)])
        case _:
            owner[key] = json.loads(chance.choice(NUMBERS))
    return json.dumps(document or {"stops": []})


def words(text: str, chance: Random) -> str:
    """Replaces a word or a mark, or moves, repeats or removes a line."""
    lines, tokens = text.split("\n"), list(_TOKEN.finditer(text))
    if tokens and chance.random() < 0.7:
        token = chance.choice(tokens)
        value = chance.choice(chance.choice([NUMBERS, NUMBERS, TEXTS, [each[0] for each in tokens]]))
        return text[: token.start()] + value + text[token.end() :]
    line = lines.pop(chance.randrange(len(lines)))
    for _ in range(chance.randrange(3)):
        lines.insert(chance.randint(0, len(lines)), line)
    return "\n".join(lines)


def markup(data: bytes, chance: Random) -> bytes:
    """Changes a number in a zipped workbook's sheet or styles, such as that of a row or of its repeats."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    name = chance.choice([name for name in parts if re.search(r"sheet\d|content\.xml|styles", name)])
    number = chance.choice(list(re.finditer(r'\d+(?=[A-Z]?["<])', parts[name])))
    parts[name] = parts[name][: number.start()] + chance.choice(NUMBERS) + parts[name][number.end() :]
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part)
    return copy.getvalue()


def raw(data: bytes, chance: Random) -> bytes:
    """Cuts a file short, or changes a few bytes."""
    at = chance.randrange(len(data) + 1)
    if chance.random() < 0.2:
        return data[:at]
    return data[:at] + chance.randbytes(chance.randint(0, 2)) + data[at + chance.randint(0, 2) :]
