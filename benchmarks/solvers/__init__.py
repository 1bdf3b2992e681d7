"""One module for each solver, which `child` runs as a process of its own."""
