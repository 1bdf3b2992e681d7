"""What the command line adds to a sheet."""

from dataclasses import dataclass, fields
from pathlib import Path


@dataclass(frozen=True)
class SheetSettings:
    """Each field is the flag of the same name, as typed. The last five serve JSON too."""

    depot: str | None = None
    vehicles: int | None = None
    capacity: tuple[str, ...] = ()
    shift: str | None = None
    breaks: tuple[str, ...] = ()  # --break
    skills: str | None = None
    fleet: Path | None = None
    speed: float | None = None
    sheet: str | None = None
    column: tuple[str, ...] = ()
    decimal: str | None = None
    places: Path | None = None
    skip_unplaced: bool = False
    within_km: float | None = None
    like: Path | None = None
    match: str | None = None
    time_zone: str | None = None
    driver_rules: str | None = None
    traffic: tuple[str, ...] = ()

    @property
    def decimal_mark(self) -> str | None:
        """The character that --decimal names."""
        return {"point": ".", "comma": ","}.get(self.decimal or "")

    def given(self) -> list[str]:
        """The flags that were given."""
        names = (field.name for field in fields(self) if getattr(self, field.name) != field.default)
        return ["--break" if name == "breaks" else f"--{name.replace('_', '-')}" for name in names]
