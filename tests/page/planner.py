"""The planner's page in Chromium, driven as a dispatcher would."""

import json
import re

from tests.service import wait_for

ENDLESS = 10**10
STOPS_CSV = """id,name,lat,lon,kg,service_min,window,address
101,Omiya,35.9064,139.6238,320,10,9:00-12:00,1-2 Nishiki
102,Kawagoe,35.9070,139.4828,280,10,,3-4 Wakita
103,Kuki,36.0656,139.6774,150,5,,5-6 Chuo
104,Konosu,36.0593,139.5096,410,15,10:00-14:00,7-8 Honcho
"""


class Planner:
    """One tab. Its jobs are made to stop by `iterations`, so that no test depends on the machine's speed."""

    def __init__(self, page, url):
        self.page, self.url = page, url
        self.iterations = 3000
        self.errors, self.requests = [], []
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("console", self._note_error)
        page.on("request", lambda request: self.requests.append(request))
        page.route("**/v1/jobs", self._by_iterations)
        page.goto(url)

    def _note_error(self, message):
        """Chromium logs every refused or broken call, which some tests mean to cause."""
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            self.errors.append(message.text)

    def _by_iterations(self, route):
        body = route.request.post_data_json | {"options": {"iterations": self.iterations}}
        route.continue_(post_data=json.dumps(body))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def until(self, condition):
        """Waits for a condition, which must call the page so that the page's events are served."""
        return wait_for(condition)

    def settle(self):
        """Waits until every action has been answered."""
        self.page.locator("body:not(.busy)").wait_for()

    def bring(self, name, content):
        before = self.page.url
        buffer = content.encode() if isinstance(content, str) else content
        self.page.set_input_files("input[type=file]", {"name": name, "mimeType": "text/plain", "buffer": buffer})
        self.page.wait_for_url(lambda url: url != before)
        self.settle()

    def open_sample(self):
        self.button("Open a sample").click()
        self.page.locator(".facts").wait_for()

    def type_fleet(self, vehicles, kg, depot="35.98, 139.59"):
        self.page.get_by_label("Depot: latitude").fill(depot)
        self.page.get_by_label("Vehicles", exact=True).fill(str(vehicles))
        self.page.get_by_label("Each carries (kg)").fill(str(kg))
        self.button("Use this fleet").click()
        self.settle()

    def start(self):
        self.button("Plan").click()
        self.settle()

    def plan(self):
        self.start()
        self.lists.wait_for()

    @property
    def lists(self):
        return self.page.get_by_role("link", name="Drivers' lists")

    @property
    def job_id(self):
        return re.fullmatch(r".*#job=(.+)", self.page.url)[1]

    def figure(self, name, row="now"):
        cell = self.page.locator(f"#score .{row} [data-figure={name}]")
        return (cell.locator("b") if row == "now" else cell).text_content()

    def routes(self):
        """Each vehicle's stops, as the timeline shows them."""
        script = """(lanes) => lanes.map((lane) => [
            lane.firstChild.textContent, [...lane.querySelectorAll("[data-stop]")].map((bar) => bar.dataset.stop)])"""
        return dict(self.page.eval_on_selector_all(".lane", script))

    def drag(self, source, target):
        """`target` is looked for only once the drag is under way."""
        self.page.locator(source).hover(force=True)
        self.page.mouse.down()
        box = self.page.locator(source).bounding_box()
        self.page.mouse.move(box["x"] + 30, box["y"] + 30)
        box = self.page.locator(target).bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)
        self.page.mouse.up()
        self.settle()

    def download(self, link):
        with self.page.expect_download() as download:
            link.click()
        return download.value.path().read_bytes()
