"""What a driver's time costs. The rate never falls as the day goes on."""

from typing import NamedTuple


class Rise(NamedTuple):
    """From this many seconds into the day, an hour costs this much more."""

    after: int
    per_hour: float


class Pay(NamedTuple):
    """`overtime` raises the hourly rate, and a day is paid as if it lasted at least `least` seconds."""

    per_hour: float = 60.0
    overtime: Rise = Rise(0, 0.0)
    least: int = 0

    def of(self, seconds: int) -> float:
        """For a day of this length."""
        paid = max(seconds, self.least)
        return self.per_hour * paid / 3600 + self.overtime.per_hour * max(paid - self.overtime.after, 0) / 3600

    @property
    def rises(self) -> tuple[Rise, Rise]:
        """From nothing to the ordinary rate, and from there to that of overtime."""
        return Rise(self.least, self.per_hour), self.overtime._replace(after=max(self.overtime.after, self.least))

    def rate_at(self, seconds: int) -> float:
        """The hourly price of making a day of this length longer. A shorter day saves no more than that."""
        return sum(rise.per_hour for rise in self.rises if seconds >= rise.after)

    @property
    def starts_flat(self) -> bool:
        """Whether time is free at first, and paid for later."""
        return not self.rate_at(0) and bool(self.per_hour or self.overtime.per_hour)
