"""What Python decides between slices: the first plan, the temperature, the fleet, the budget and the threads."""
