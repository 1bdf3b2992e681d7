"""A server that answers as OSRM does, for points in a row, unless it is given other answers."""

import contextlib
import itertools
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from haiso.engine import osrm
from tests.osrm.places import problem_at, rows

HANG, HANG_UP = "hang", "hang up"


def in_a_row(count):
    return problem_at([(35.123456, 139 + index / 1000) for index in range(count)])


def seconds(start, end):
    """Eastward is quicker, so that a transposed block would show."""
    return 10 * (end - start) if end >= start else 13 * (start - end)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        answer = (
            self.server.answers.pop(0)
            if self.server.answers
            else self.route()
            if "/route/" in self.path
            else self.table()
        )
        if answer == HANG:
            self.server.released.wait()
        elif answer != HANG_UP:
            status, body = answer
            content = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            self.send_header("Content-Length", str(len(content)))
            if status == 301:
                self.send_header("Location", body + self.path)
            self.end_headers()
            self.wfile.write(content)

    def do_CONNECT(self):
        """As a proxy that reaches nothing."""
        self.server.requests.append((self.path, self.headers))
        self.send_error(502)

    def route(self):
        """The road between two points bends north, halfway."""
        points = [
            [float(axis) for axis in each.split(",")] for each in urlsplit(self.path).path.split("/")[-1].split(";")
        ]
        if self.server.route_answer:
            return self.server.route_answer
        legs = list(itertools.pairwise(points))
        if any([start[0], end[0]] == self.server.closed_leg for start, end in legs):
            return 400, {"code": "NoRoute"}
        line = [point for start, end in legs for point in (start, [(start[0] + end[0]) / 2, start[1] + 0.001])]
        return 200, {"code": "Ok", "routes": [{"geometry": {"coordinates": [*line, points[-1]]}}]}

    def table(self):
        url = urlsplit(self.path)
        places = [round((float(point.split(",")[0]) - 139) * 1000) for point in url.path.split("/")[-1].split(";")]
        query = parse_qs(url.query)
        starts, ends = ([places[int(n)] for n in query[side][0].split(";")] for side in ("sources", "destinations"))
        if len(starts) * len(ends) > self.server.table_limit**2:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        return 200, {
            "code": "Ok",
            "durations": [[seconds(start, end) + 0.3 for end in ends] for start in starts],
            "distances": [[90 * abs(end - start) for end in ends] for start in starts],
            "sources": [{"distance": self.server.snaps.get(start, 3)} for start in starts],
        }

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def stand_in(handler=Handler):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.requests, server.answers, server.snaps, server.table_limit = [], [], {}, 100
        server.route_answer = server.closed_leg = None
        server.released = threading.Event()
        server.address = f"127.0.0.1:{server.server_port}"
        server.url = f"http://{server.address}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.released.set()
            server.shutdown()


def durations(problem, url):
    return rows(osrm.resolve(problem, url)[0].travel[0].matrix.durations_s)


def expected(count):
    return [[seconds(start, end) for end in range(count)] for start in range(count)]
