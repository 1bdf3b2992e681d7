from haiso.formats import File, SheetColumn, SheetRow, SheetSettings, understand

STOPS = File(
    "day.csv", b"Monday\nRef,Y,X,Weight (lb),Address\na,35.1,139.1,1000,1 High St\nb,35.2,139.2,500,\nTotal,,,1500,"
)
FLEET = File("vans.csv", b"id,count,kg,depot\nvan,3,650,35 139")
PLACED = ("lat=stops!B", "lon=stops!C")


def test_each_column_with_its_field_unit_and_total():
    reading = understand(STOPS, fleet=FLEET, sheet=SheetSettings(column=PLACED))
    assert reading.stops.header_row == 2
    assert reading.stops.columns == [
        SheetColumn("A", "Ref", "id"),
        SheetColumn("B", "Y", "lat"),
        SheetColumn("C", "X", "lon"),
        SheetColumn("D", "Weight (lb)", "delivery_kg", "kg", "lb", 680.388555),
        SheetColumn("E", "Address", "attribute"),
    ]
    assert [(each.field, each.total) for each in reading.fleet.columns[1:3]] == [("count", 3), ("capacity_kg", 1950)]
    assert reading.stops.rows[1:] == [
        SheetRow(4, ["b", "35.2", "139.2", "500", ""], "b", (35.2, 139.2)),
        SheetRow(5, ["Total", "", "", "1500", ""]),
    ]
    assert [(each.table, each.rows) for each in reading.warnings] == [("stops", (5,))]


def test_giving_each_column_the_field_that_it_has_changes_nothing():
    first = understand(STOPS, fleet=FLEET, sheet=SheetSettings(column=PLACED))
    sheets = {"stops": first.stops, "fleet": first.fleet}
    assert all(each.field in sheet.fields for sheet in sheets.values() for each in sheet.columns)
    flags = tuple(f"{each.field}={name}!{each.letters}" for name, sheet in sheets.items() for each in sheet.columns)
    assert understand(STOPS, fleet=FLEET, sheet=SheetSettings(column=flags)).problem == first.problem


def test_a_refused_sheet_is_shown_as_far_as_it_was_read():
    reading = understand(STOPS)
    assert (reading.problem, [each.header for each in reading.stops.columns[:2]]) == (None, ["Ref", "Y"])
    assert "no column for lat or lon" in reading.faults[0].description
    reading = understand(STOPS, sheet=SheetSettings(column=PLACED))
    assert [each.flag for each in reading.faults] == ["--vehicles"]
    assert (reading.stops.rows[0].position, reading.stops.columns[3].total) == ((35.1, 139.1), 1500)


def test_a_fault_has_its_table_row_and_column():
    fleet = File("vans.csv", FLEET.data.replace(b"650", b"6x0"))
    (fault,) = understand(STOPS, fleet=fleet, sheet=SheetSettings(column=PLACED)).faults
    assert (fault.table, fault.rows, fault.column) == ("fleet", (2,), "C")


def test_a_name_is_never_a_path():
    assert understand(File("-", b'{"name": "from memory"}')).problem.name == "from memory"


def test_a_sheet_with_no_header_does_not_lose_its_first_stop():
    reading = understand(File("day.csv", b"a,35.1,139.1\nb,35.2,139.2"), sheet=SheetSettings(column=PLACED))
    assert "row 1 is a stop" in reading.faults[0].description
