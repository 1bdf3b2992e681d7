"""How long the planner's page holds the browser's main thread, for each thing that a dispatcher does.

It counts the thread's own processor time, so that the service and other programs on the machine do not count.
"""

import argparse
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.tables import hardware, print_table
from tests.page.planner import Planner
from tests.service import running_service
from tests.tools import tool

_REPEATS = 5
_TWO_FRAMES = "new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))"


def _sheet(stops: int) -> str:
    rng = random.Random(stops)
    rows = (f"{n},Shop {n},{rng.gauss(35.98, 0.08):.5f},{rng.gauss(139.59, 0.1):.5f},20,5" for n in range(stops))
    return "\n".join(["id,name,lat,lon,kg,service_min", *rows])


def _milliseconds(planner: Planner, stops: int) -> Iterator[tuple[str, float]]:
    page = planner.page
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        page.evaluate(_TWO_FRAMES)
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

    def cost(action: Callable[[], object]) -> float:
        before = spent()
        action()
        planner.settle()
        return spent() - before

    def choose(route: int) -> float:
        return cost(lambda: page.locator(f".route[data-route='{route}']").dispatch_event("click"))

    def move() -> float:
        page.locator(".steps .move").first.click()
        return cost(lambda: (page.keyboard.press("Enter"), page.locator("dialog").wait_for(state="detached")))

    planner.bring("day.csv", _sheet(stops))
    yield "Type a fleet, and see the day", cost(lambda: planner.type_fleet(stops // 20, 500))
    planner.plan()
    yield "Choose a route", median(choose(repeat % 2) for repeat in range(_REPEATS))
    yield "Move a stop", median(move() for _ in range(_REPEATS))
    yield "Undo", median(cost(lambda: page.keyboard.press("Control+z")) for _ in range(_REPEATS))


def main() -> None:
    """Prints a column for each size of day."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, nargs="+", default=[100, 1000])
    sizes = parser.parse_args().stops
    with tempfile.TemporaryDirectory() as folder, running_service(Path(folder)) as service, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=tool("chromium"))
        tabs = (browser.new_page(locale="en-GB", viewport={"width": 1366, "height": 700}) for _ in sizes)
        columns = [dict(_milliseconds(Planner(tab, service.http), n)) for tab, n in zip(tabs, sizes, strict=True)]
    rows = [[action, *(f"{column[action]:.0f}" for column in columns)] for action in columns[0]]
    print_table(f"Milliseconds of the main thread ({hardware()})", ["Action", *(f"{n:,} stops" for n in sizes)], rows)


if __name__ == "__main__":
    main()
