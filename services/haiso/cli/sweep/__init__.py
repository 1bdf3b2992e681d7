"""What `haiso tradeoff` is made of: the axis that is swept, the price of each level, and how that is shown."""
