"""Delivery planning from aspirations."""
