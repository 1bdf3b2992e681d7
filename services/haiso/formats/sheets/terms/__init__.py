"""Terms of business: how urgent an order is, who serves it and with which others, and what a vehicle costs."""
