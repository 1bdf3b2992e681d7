"""VROOM's requests and solutions."""
