"""What every server process shares, and running them all on one machine."""
