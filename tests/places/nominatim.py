"""A real Nominatim, with its PostgreSQL, on a made-up map."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from xml.sax.saxutils import quoteattr

from tests.tools import tool

# Each town's country and centre. Nominatim has the borders of countries built in, so the towns lie in real ones.
TOWNS = {
    "Ashby Vale": (52.30, -1.50),
    "Birchford": (52.40, -1.30),
    "Farhaven": (57.20, -3.80),
    "Lindenau": (50.90, 9.60),
}
# A street's town, how far north of the centre it runs, its postcode, and its houses from west to east.
STREETS = [
    ("Ashby Vale", "Mill Lane", 0.001, "CV47 1AA", ["1", "2", "12", "12a", "14-16"]),
    ("Ashby Vale", "High Street", 0.003, "CV47 2BB", ["5", "7"]),
    ("Ashby Vale", "Orchard Way", 0.005, "CV47 3CC", []),
    ("Birchford", "High Street", 0.001, "CV23 9ZZ", ["5", "9"]),
    ("Birchford", "Orchard Way", 0.003, "CV23 8YY", []),
    ("Farhaven", "Harbour Road", 0.001, "PH22 1XX", ["3"]),
    ("Lindenau", "Gartenstraße", 0.001, "36251", ["4", "18"]),
]
SHOP = "Copper Kettle"  # at 7 High Street
JAPANESE_TOWN, JAPANESE_QUARTER, IN_JAPAN = "青葉市", "若草町一丁目", (36.10, 139.50)


def house(town, street, number):
    """Where the map has it."""
    north, numbers = next((each[2], each[4]) for each in STREETS if each[:2] == (town, street))
    lat, lon = TOWNS[town]
    return round(lat + north + 0.0001, 6), round(lon + 0.001 * numbers.index(number), 6)


def _map():
    nodes, ways = [], []

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())

    def node(lat, lon, tags=()):
        nodes.append(f'<node id="{len(nodes) + 1}" version="1" lat="{lat}" lon="{lon}">{tagged(dict(tags))}</node>')
        return f'<nd ref="{len(nodes)}"/>'

    for town, centre in TOWNS.items():
        node(*centre, {"place": "town", "name": town})
    for town, street, north, postcode, numbers in STREETS:
        lat, lon = TOWNS[town]
        ends = node(lat + north, lon - 0.001) + node(lat + north, lon + 0.005)
        tags = tagged({"highway": "residential", "name": street})
        ways.append(f'<way id="{len(ways) + 1}" version="1">{ends}{tags}</way>')
        for number in numbers:
            address = {"addr:housenumber": number, "addr:street": street, "addr:postcode": postcode}
            node(*house(town, street, number), address | ({"amenity": "cafe", "name": SHOP} if number == "7" else {}))
    lat, lon = IN_JAPAN
    node(lat, lon, {"place": "city", "name": JAPANESE_TOWN})
    node(lat + 0.002, lon, {"place": "neighbourhood", "name": JAPANESE_QUARTER})
    for block in (2, 5):
        address = {"addr:neighbourhood": JAPANESE_QUARTER, "addr:block_number": str(block), "addr:housenumber": "3"}
        node(lat + 0.002, lon + block / 1000, address)
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


@contextlib.contextmanager
def _running(command, is_ready, **settings):
    with subprocess.Popen(command, **settings) as process:
        try:
            while not is_ready():
                assert process.poll() is None, f"{command[0]} has ended"
                time.sleep(0.1)
            yield
        finally:
            process.terminate()


def _answers(url):
    with contextlib.suppress(OSError), urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url):
        return True
    return False


@contextlib.contextmanager
def nominatim():
    """Yields its URL. The database listens only on a socket in its own folder."""
    programs = Path(tool("nominatim")).resolve().parent
    with tempfile.TemporaryDirectory(dir="/tmp") as folder, contextlib.ExitStack() as servers:
        owner = {"user": "nobody"} if os.geteuid() == 0 else {}  # PostgreSQL refuses root
        if owner:
            shutil.chown(folder, **owner)
        settings = {"PGHOST": folder, "PGPORT": "5432", "PGUSER": "haiso", "NOMINATIM_DATABASE_WEBUSER": "haiso"}
        path = os.pathsep.join([str(programs), str(Path(tool("osm2pgsql")).parent), os.defpath])
        here = {"cwd": folder, "env": {"PATH": path, "HOME": folder, "LANG": "C.UTF-8", **settings}}
        subprocess.run(["initdb", "--no-sync", "-A", "trust", "-U", "haiso", "data"], check=True, **here, **owner)
        postgres = ["postgres", "-D", "data", "-F", "-k", folder, "-c", "listen_addresses=", "-c", "jit=off"]
        servers.enter_context(
            _running(postgres, lambda: subprocess.call(["pg_isready", "-q"], **here) == 0, **here, **owner)
        )
        Path(folder, "map.osm").write_text(_map(), encoding="utf-8")
        importing = ["nominatim", "import", "--osm-file", "map.osm", "--offline", "--no-partitions", "--threads", "1"]
        subprocess.run(importing, check=True, **here)
        with socket.create_server(("127.0.0.1", 0)) as listener:
            url, socket_fd = f"http://127.0.0.1:{listener.getsockname()[1]}", listener.fileno()
            application = "nominatim_api.server.falcon.server:run_wsgi"
            serving = ["uvicorn", "--factory", application, "--fd", str(socket_fd), "--log-level", "warning"]
            servers.enter_context(_running(serving, lambda: True, pass_fds=[socket_fd], **here))
        assert _answers(f"{url}/status")
        yield url
