"""Plans in sheets: the drivers' lists, and the vehicle and sequence columns of any other sheet."""
