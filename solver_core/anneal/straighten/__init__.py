"""Straightening: the best way to serve one route's own stops, whatever the plan would gain from a worse one."""
