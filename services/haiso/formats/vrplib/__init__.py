"""Benchmark files: VRPLIB, and the layouts of Solomon, of Li and Lim, and of Sartori and Buriol."""
