"""One chain of the search, compiled: its moves, its weights, and the best plan that it has seen."""
