"""Goods from one stop to another: a row with two places, or two rows with one number."""
