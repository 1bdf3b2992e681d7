"""VRPLIB and Solomon benchmark files."""
