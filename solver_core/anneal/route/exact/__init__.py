"""Exact times, by which moves are accepted and plans ranked. The plain scorer must find the same.

`schedule` times a route with no rests and no traffic. Any other has its `pauses` placed, and then a `departure` found.
"""
