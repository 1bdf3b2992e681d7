"""Sheets of stops, of vehicles and of routes: text with delimiters, and workbooks."""
