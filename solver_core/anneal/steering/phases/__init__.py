"""The phases of a search, one a file. `programme.py` has their order."""
