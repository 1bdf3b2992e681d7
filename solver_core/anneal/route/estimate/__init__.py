"""Estimates: what an insertion or an exchange would add, in constant time. They only rank places."""
