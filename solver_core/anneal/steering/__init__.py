"""What guides the moves: weights, temperature, pace, the best plan, and threads."""
