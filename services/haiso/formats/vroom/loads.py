"""Lists of amounts as named loads."""

from haiso.formats.vroom.entries import Entry

_MOST_AMOUNT = 2**63 - 1


class Loads:
    """Holds a request's lists to one length, as a short one would otherwise be read as other units."""

    def __init__(self) -> None:
        self._first: tuple[str, int] | None = None

    def of(self, entry: Entry, key: str) -> dict[str, float]:
        """The units are `load1`, `load2` and so on, or just `load`."""
        if not (amounts := entry.wholes(key, _MOST_AMOUNT)):
            return {}
        self._first = path, length = self._first or (entry.path_of(key), len(amounts))
        if len(amounts) != length:
            raise entry.refusal(key, f"is a list of {len(amounts)}, but {path} is a list of {length}")
        return {"load" if length == 1 else f"load{unit}": amount for unit, amount in enumerate(amounts, start=1)}
