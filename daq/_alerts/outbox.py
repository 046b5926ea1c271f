"""Alerts on their way: limited in rate, gathered into one message, and tried again until they arrive."""

import asyncio
import logging
import math
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from daq._errors import WorkError
from daq._worker import Worker

log = logging.getLogger(__name__)

LEVELS = ("success", "warning", "failure")
SPACING = 20  # messages in one interval at most, however many rigs there are
MOST_WAITING, MOST_LINES = 500, 20
LAST_CALL = 5.0  # s that a program which is stopping waits for what is due


class Alert(NamedTuple):
    topic: str  # a later alert on it replaces one still waiting, and keeps its distance from one that has gone
    title: str
    body: str
    level: str


class Schedule:
    """When each alert for one address is due. Nothing is dropped for coming too soon: it waits."""

    def __init__(self, interval: float) -> None:
        self._interval = interval
        self._waiting: dict[str, tuple[float, Alert]] = {}
        self._sent: dict[str, float] = {}
        self._quiet_until = -math.inf
        self.failures = 0

    def post(self, alert: Alert, at: float) -> None:
        self._waiting[alert.topic] = min(at, self._waiting.get(alert.topic, (at,))[0]), alert
        if len(self._waiting) > MOST_WAITING:
            del self._waiting[min(self._waiting, key=lambda topic: LEVELS.index(self._waiting[topic][1].level))]

    def withdraw(self, topic: str) -> None:
        self._waiting.pop(topic, None)

    def _earliest(self, topic: str) -> float:
        return max(self._waiting[topic][0], self._sent.get(topic, -math.inf) + self._interval, self._quiet_until)

    def next_due(self) -> float:
        return min(map(self._earliest, self._waiting), default=math.inf)

    def due(self, now: float) -> list[Alert]:
        """The gravest first."""
        alerts = [alert for topic, (_, alert) in self._waiting.items() if self._earliest(topic) <= now]
        return sorted(alerts, key=lambda alert: -LEVELS.index(alert.level))

    def delivered(self, alerts: list[Alert], now: float) -> None:
        self._sent = {topic: at for topic, at in self._sent.items() if at > now - self._interval}
        for alert in alerts:
            self._sent[alert.topic] = now
            if alert.topic in self._waiting and self._waiting[alert.topic][1] is alert:
                del self._waiting[alert.topic]
        self._quiet_until, self.failures = now + self._interval / SPACING, 0

    def failed(self, now: float) -> None:
        self._quiet_until = now + self._interval * min(1, 2 ** min(self.failures, 10) / SPACING)
        self.failures += 1

    def hurry(self) -> None:
        if not self.failures:
            self._quiet_until = -math.inf


def message(alerts: list[Alert]) -> tuple[str, str, str]:
    """Title, body and level."""
    first = alerts[0]
    if len(alerts) == 1:
        return first.title, first.body, first.level
    lines = [f"{alert.title}. {alert.body}" for alert in alerts[:MOST_LINES]]
    more = [f"And {len(alerts) - MOST_LINES} more."] if alerts[MOST_LINES:] else []
    return f"{first.title}, and {len(alerts) - 1} more", "\n".join(lines + more), first.level


def url_words(number: int, url: str) -> str:
    """Names an address without its secrets."""
    return f"alert URL {number} ({url.partition(':')[0]}://…)"


class Outbox:
    """`post` and `withdraw` return at once. Times are real, whatever the laboratory's clock."""

    def __init__(self, urls: Sequence[str], interval: float) -> None:
        self._schedules = {url: Schedule(interval) for url in urls}
        self._stirred = {url: asyncio.Event() for url in urls}
        self._closing = False

    def post(self, alert: Alert, after: float = 0.0) -> None:
        for url, schedule in self._schedules.items():
            schedule.post(alert, time.monotonic() + after)
            self._stirred[url].set()

    def withdraw(self, topic: str) -> None:
        for schedule in self._schedules.values():
            schedule.withdraw(topic)

    @asynccontextmanager
    async def delivering(self) -> AsyncIterator[None]:
        # A process for each address, so that one which hangs does not delay the others.
        workers = {url: Worker(apart=True) for url in self._schedules}
        tasks = [
            asyncio.create_task(self._deliver(url, url_words(number, url), worker), name="alerts")
            for number, (url, worker) in enumerate(workers.items(), 1)
        ]
        try:
            yield
        finally:
            self._closing = True
            for stirred in self._stirred.values():
                stirred.set()
            if tasks:
                await asyncio.wait(tasks, timeout=LAST_CALL)
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            for worker in workers.values():
                worker.close()

    async def _deliver(self, url: str, name: str, worker: Worker) -> None:
        schedule, stirred = self._schedules[url], self._stirred[url]
        while True:
            stirred.clear()
            if self._closing:
                schedule.hurry()
            if alerts := schedule.due(time.monotonic()):
                try:
                    sent = await worker.call("daq._alerts.sending:send", url, *message(alerts))
                except WorkError:
                    sent = False
                if sent:
                    schedule.delivered(alerts, time.monotonic())
                else:
                    schedule.failed(time.monotonic())
                    log.warning("%s took no alert, and will be tried again; check it with `soildaq alert`", name)
            elif self._closing:
                return
            else:
                with suppress(TimeoutError):
                    await asyncio.wait_for(stirred.wait(), min(3600, schedule.next_due() - time.monotonic()))
