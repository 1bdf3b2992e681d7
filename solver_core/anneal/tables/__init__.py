"""The problem as arrays, which no search writes to."""
