"""The whole daemon on simulators, in a thread, for a browser or a script to use. Time stands still between waits."""

import asyncio
import json
import threading
from contextlib import contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from daq._service import open_service
from daq._simulation.soils import load_soil
from tests.daq.world import World, rig_text
from tests.support import free_port

SHEET = """test: oedometer
sample: {project: Weir, borehole: BH1}
specimen: {diameter: 75 mm, height: 20 mm}
seating: none
flood: never
stresses: [50 kPa, 100 kPa]
hold: 1 h
"""


class Reply(NamedTuple):
    status: int
    headers: object
    body: bytes

    @property
    def data(self):
        return json.loads(self.body)


def ask(port, method, path, body=None, token=None, headers=()):
    sent = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, sent | dict(headers))
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read())
    finally:
        connection.close()


class Served(World):
    async def boot(self):
        self.service = await self.daemon.enter_async_context(open_service(self.served, self.clock, simulated=True))
        self.laboratory = self.service.laboratory
        self.laboratory.writes_outputs, self.laboratory.mount = False, self._mount
        self.laboratory.begin()
        self.token = self.service.link.partition("token=")[2]
        await self.wait(1)

    def do(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.loop).result(150)

    def get(self, path, **options):
        return ask(self.port, "GET", path, **options)

    def post(self, path, body=None, **options):
        return ask(self.port, "POST", path, body or {}, **{"token": self.token} | options)

    def begin(self, sheet=SHEET):
        reply = self.post("/api/runs", {"rig": self.name, "sheet": sheet})
        assert reply.status == 200, reply.body
        self.do(self.wait(2))
        return reply.data["run"]

    async def load_by_hand(self):
        """Do what the prompt asks, as the technician would."""
        for role, value in self.run.prompt.wants.items():
            self.by_hand(role, value)


@contextmanager
def served(folder, rig="oedometer", more="", web=""):
    """`rig` is a built-in one, or a lab file's text. `more` is added to the lab file, and `web` to that section."""
    port = free_port()
    text = rig if "\n" in rig else rig_text(rig)
    made = Served(folder, f"{text}\nweb: {{port: {port}, {web}}}\n{more}\n", load_soil())
    made.port, made.loop, stop = port, asyncio.new_event_loop(), asyncio.Event()
    ready = asyncio.Event()

    async def live():
        async with made.bench.serving() as made.served:
            with made.clock.sleeper() as made.sleeper:
                ready.set()
                await stop.wait()
                await made.shut_down()

    thread = threading.Thread(target=made.loop.run_until_complete, args=(live(),), daemon=True)
    thread.start()
    try:
        made.do(ready.wait())
        made.do(made.boot())
        yield made
    finally:
        made.loop.call_soon_threadsafe(stop.set)
        thread.join()
        made.loop.close()


@contextmanager
def web_hook(answer=lambda: 200):
    """Gives its apprise URL, and the messages that it has accepted."""
    accepted = []

    class Hook(BaseHTTPRequestHandler):
        def do_POST(self):
            message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if (status := answer()) == 200:
                accepted.append(message)
            self.send_response(status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Hook) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"json://127.0.0.1:{server.server_port}/hook", accepted
        finally:
            server.shutdown()
