"""Figures as the terminal shows them."""


def number(value: float, decimals: int = 1) -> str:
    """With thousands separators, and no zeros after the point."""
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    """`1 stop` or `2 stops`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
