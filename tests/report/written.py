"""The drivers' lists, written and read back."""

import csv

import openpyxl

from haiso import report
from tests.report.days import planned


def csv_rows(folder, problem):
    report.write(folder / "plan.csv", *planned(problem))
    with (folder / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def workbook(folder, problem):
    report.write(folder / "plan.xlsx", *planned(problem))
    return openpyxl.load_workbook(folder / "plan.xlsx")


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]
