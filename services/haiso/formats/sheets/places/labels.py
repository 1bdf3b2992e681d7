"""What a row says of whose place it is. Two sheets are paired by that."""

import re
from typing import NamedTuple

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import is_blank, plain
from haiso.formats.sheets.contents import mostly
from haiso.formats.sheets.ends import FROM, split_end
from haiso.formats.sheets.ids import id_columns, names_an_order, tidy_id
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.places.headers import address_part, names_a_customer_number
from haiso.formats.sheets.shipments.columns import field_for
from haiso.formats.sheets.table import Column, Row, Table
from haiso.geocoding import Address
from haiso.geocoding.address import postcode_key
from haiso.geocoding.spelling import is_japanese, tidy

_LONGEST = 500
_CUSTOMERS = words("customer client cliente kunde account store shop site 顧客 得意先 店舗")
_ORDERS = re.compile("order|job|delivery|auftrag|bestell|commande|pedido|注文|伝票|受注")


class Label(NamedTuple):
    """Any of these may be empty."""

    customer: str = ""  # its number
    name: str = ""
    address: Address = Address()
    match: str = ""  # its cell in the column of --match

    def __str__(self) -> str:
        return self.name or str(self.address) or self.customer or self.match


class Labels:
    """Reads each row's label. `other` is the sheet that this one is to be paired with."""

    def __init__(self, table: Table, match: str | None, other: "Labels | None" = None) -> None:
        self._table = table
        self.customer: Column | None = _customer_column(table, other.customer if other else None)
        self._match = matching_columns(table, match) if match else {}
        self._postcode_length = max(map(len, self._postcodes()), default=0)

    @property
    def has_plain_ids(self) -> bool:
        """Whether the customer's number is under a header such as `id`, which may as well count the day's orders."""
        return self.customer is not None and not _is_for_customers(self._table, self.customer)

    def of(self, row: Row, end: str = "") -> Label:
        """In a row with two places, a customer's number may be either's, and is passed over."""
        name = self._text(row, self._table.columns.get(field_for(self._table, end, "name")))
        match = self._match.get(end) or (self._match.get("") if end != FROM else None)
        customer = "" if end else tidy_id(self._text(row, self.customer))
        return Label(customer, name, self._address(row, end), tidy_id(self._text(row, match)))

    def lasting(self, label: Label) -> Label:
        """For a saved sheet. A plain id is not kept beside anything better, as tomorrow it may be another's."""
        return label._replace(customer="") if self.has_plain_ids and (label.name or label.address.line) else label

    def _address(self, row: Row, end: str) -> Address:
        def part(name: str) -> str:
            return tidy(tidy_id(self._text(row, self._table.columns.get(end + name))))

        street, number = part("address") or part("street"), part("house_number")
        space, comma = ("", "") if is_japanese(street) else (" ", ", ")
        line = f"{street}{space}{number}" if street and number and number not in re.split("[ ,]", street) else street
        line = comma.join(filter(None, (line, part("address2"))))
        postcode = part("postcode")
        if re.fullmatch(r"\d{4}", postcode) and self._postcode_length == 5:  # a spreadsheet has dropped its zero
            postcode = f"0{postcode}"
        wider = (part("town"), part("region"), postcode, part("country"))
        said = line if is_japanese(line) else line.split(", ")[1:]
        return Address(line, *("" if each in said else each for each in wider))

    def _postcodes(self) -> list[str]:
        columns = [column for field, column in self._table.columns.items() if field.endswith("postcode")]
        return [text for column in columns for text in self._table.values(column) if text.isdecimal()]

    @staticmethod
    def _text(row: Row, column: Column | None) -> str:
        text = row.cell(column).text if column else ""
        return "" if is_blank(text) else text[:_LONGEST]


def matching_columns(table: Table, header: str) -> dict[str, Column]:
    """The column that --match names, by the end that it is about. `ZIP` finds `Postcode`, failing its own header."""
    exact = [column for column in table.all_columns if key_of(header) in map(key_of, (column.header, column.name))]
    alike = [column for column in table.all_columns if is_alike(column.name, header)]
    if not exact and not alike:
        headers = listed([quoted(text, 30) for text in table.header.texts if text])
        raise table.refusal(f"has no column {quoted(header)} for --match; row {table.header.number} has {headers}")
    return {split_end(column.name).end: column for column in reversed(alike)} | {"": (exact or alike)[0]}


def is_alike(header: str, other: str) -> bool:
    """Whether two headers are names for one thing."""

    def kind(name: str) -> str:
        part = address_part(name)
        return part[1] if part else "customer" if names_a_customer_number(name) else key_of(split_end(name).rest)

    return kind(header) == kind(other) != ""


def match_key(text: str, header: str) -> str:
    """A cell of the column of --match, as it is compared."""
    part = address_part(header)
    return postcode_key(text) if part and part[1] == "postcode" else number_key(text)


def number_key(text: str) -> str:
    """With no case or spaces."""
    return plain(text).replace(" ", "")


def _customer_column(table: Table, like: Column | None) -> Column | None:
    """One that says so, and else an id that is not an order's."""
    columns = [column for column in table.all_columns if _is_for_customers(table, column)]
    columns += [
        each for each in id_columns(table) if not names_an_order(each) and not _ORDERS.match(key_of(each.header))
    ]
    same = [column for column in columns if like and key_of(column.header) == key_of(like.header)]
    return next(iter(same or columns), None)


def _is_for_customers(table: Table, column: Column) -> bool:
    if names_a_customer_number(column.name) or names_a_customer_number(column.header):
        return True
    return key_of(column.header) in _CUSTOMERS and mostly(table, column, re.compile(r"\S*\d\S*").fullmatch)
