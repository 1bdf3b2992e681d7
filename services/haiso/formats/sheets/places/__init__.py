"""Positions for rows that have no coordinates: from a click, a sheet of known places, or a geocoder's answers."""
