"""Sheets of stops and of vehicles: CSV, TSV and XLSX."""
