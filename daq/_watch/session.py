"""`watch`, from start to Ctrl-C."""

import asyncio
import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AsyncExitStack, contextmanager
from typing import Any

from rich.live import Live

from daq._alerts.outbox import Outbox
from daq._clock import utc_text
from daq._lab.alerts import AlertSettings
from daq._lab.mqtt import MqttSettings
from daq._lab.web import WebSettings
from daq._platform import on_stop_signal
from daq._watch.board import Board
from daq._watch.following import Vigil, follow
from daq._watch.terminal import lines, picture

PERIOD = 0.5  # s


async def watch(broker: MqttSettings, web: WebSettings | None, alerts: AlertSettings, *, as_json: bool) -> None:
    board, outbox, stop = Board(), Outbox(alerts.urls, alerts.interval), asyncio.Event()
    vigil = Vigil(broker.url, outbox)
    on_stop_signal(stop.set)

    def view() -> dict[str, Any]:
        known = {"broker": broker.url, "trouble": board.trouble, "ignored": board.ignored}
        return {"utc": utc_text(time.time()), **known, "laboratories": board.laboratories(time.monotonic())}

    async with AsyncExitStack() as stack:
        await stack.enter_async_context(outbox.delivering())
        if web:
            from daq._watch.page import serve_page

            link = await stack.enter_async_context(serve_page(web, view))
            print(f"The page is at {link}", file=sys.stderr if as_json else sys.stdout)
        redrawn = sys.stdout.isatty() and not (web or as_json)
        show = stack.enter_context(_table()) if redrawn else _changes(as_json)
        tasks = [asyncio.create_task(follow(broker, board)), asyncio.create_task(stop.wait())]
        try:
            while not (ended := (await asyncio.wait(tasks, timeout=PERIOD, return_when=asyncio.FIRST_COMPLETED))[0]):
                now = view()
                vigil.look(now["trouble"], now["laboratories"])
                show(now)
            ended.pop().result()
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks, timeout=2)


@contextmanager
def _table() -> Iterator[Callable[[dict[str, Any]], None]]:
    with Live(auto_refresh=False) as live:
        yield lambda view: live.update(picture(view), refresh=True)


def _changes(as_json: bool) -> Callable[[dict[str, Any]], None]:
    told: dict[tuple[str, ...], str] = {}

    def show(view: dict[str, Any]) -> None:
        nonlocal told
        before, told = told, dict(lines(view))
        if as_json and told != before:
            print(json.dumps(view), flush=True)
        for about, words in () if as_json else told.items():
            if before.get(about) != words:
                print(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {words}", flush=True)

    return show
