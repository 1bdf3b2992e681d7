"""One route: its cells, times, loads and measures, and the price of an insertion. It knows nothing of the search."""
