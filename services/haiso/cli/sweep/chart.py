"""Cost against level as bars: in text for the terminal, and as SVG."""

from collections.abc import Sequence
from html import escape

from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import Price
from haiso.cli.sweep.wording import change

_WIDTH, _ROW, _TOP = 720, 34, 64
_BARS_LEFT, _BARS_WIDTH = 120, 440


def shares(prices: Sequence[Price]) -> list[float]:
    """Each bar's length, from 0 to 1. Bars start at a cost of zero, and a missed level has none."""
    dearest = max(price.cost for price in prices if price.met)
    return [price.cost / dearest if price.met and dearest else 0.0 for price in prices]


def svg(title: str, axis: Axis, prices: Sequence[Price]) -> str:
    """What a level costs beyond the base is a bar of another colour."""
    lengths = [share * _BARS_WIDTH for share in shares(prices)]
    height = _TOP + _ROW * len(prices) + 12
    side = "lower" if axis.at_least else "upper"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" viewBox="0 0 {_WIDTH} {height}" '
        'font-family="sans-serif" font-size="14">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(16, 28, title, 'font-size="17" font-weight="bold"'),
        _text(16, 48, f"Cost at each {side} level of {axis.name.lower()}", 'fill="#555"'),
    ]
    for row, (price, length) in enumerate(zip(prices, lengths, strict=True)):
        top = _TOP + row * _ROW
        parts.append(_text(_BARS_LEFT - 10, top + 18, axis.label(price.level), 'text-anchor="end"'))
        if price.met:
            note = f"{price.cost:,.1f}" + (f" ({change(price, prices[0])})" if row else "")
            parts += [_bar(top, length, "#e08a1e"), _bar(top, min(length, lengths[0]), "#3b6ea5")]
            parts.append(_text(_BARS_LEFT + length + 8, top + 18, note))
        else:
            parts.append(_text(_BARS_LEFT, top + 18, "missed", 'fill="#b3261e"'))
    return "\n".join([*parts, "</svg>\n"])


def _bar(top: int, length: float, colour: str) -> str:
    return f'<rect x="{_BARS_LEFT}" y="{top}" width="{length:.1f}" height="26" fill="{colour}"/>'


def _text(x: float, y: float, words: str, style: str = "") -> str:
    printable = "".join(character if character.isprintable() else " " for character in words)
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(printable)}</text>'
