"""Real gateways on a real broker. With no worker their jobs stay queued, so nothing depends on timing."""

import json
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from email.message import Message
from pathlib import Path

from haiso.json_mapping import parse, to_dict
from haiso.runtime.embedded_broker import EmbeddedBroker
from haiso.v1 import Problem
from tests.service import Server

ROOT = Path(__file__).parents[2]
KANTO = parse((ROOT / "examples/kanto50.json").read_bytes(), Problem)
SMALL = Problem(
    name="配送",
    locations=[{"id": "depot"}, {"id": "shop"}],
    travel=[{"matrix": {"durations_s": [0, 600, 600, 0]}}],
    stops=[{"id": "a", "location": "shop"}],
    vehicles=[{"id": "van", "start": "depot", "end": "depot"}],
)
SUBMISSION = {"problem": to_dict(SMALL)}


@contextmanager
def run_gateway(broker: EmbeddedBroker, *flags: object, **variables: str) -> Iterator[Server]:
    with Server("gateway", *flags, variables={"HAISO_NATS": broker.url} | variables) as gateway:
        assert gateway.http
        yield gateway


@dataclass
class Answer:
    status: int
    headers: Message
    text: str

    @property
    def json(self):
        return json.loads(self.text)

    @property
    def events(self) -> list[dict[str, str]]:
        blocks = (block for block in self.text.split("\n\n") if block and not block.startswith(":"))
        return [dict(line.split(": ", 1) for line in block.split("\n")) for block in blocks]


def open_http(verb: str, url: str, body=None, headers=None, context=None):
    data = json.dumps(body).encode() if isinstance(body, dict) else body
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context))
    try:
        return opener.open(urllib.request.Request(url, data, headers or {}, method=verb), timeout=120)
    except urllib.error.HTTPError as refusal:
        return refusal


def http(verb: str, url: str, body=None, headers=None, context=None) -> Answer:
    with open_http(verb, url, body, headers, context) as response:
        return Answer(response.status, response.headers, response.read().decode())
