import asyncio

from daq import _worker
from daq._worker import Worker


def with_a_worker(work):
    async def main():
        worker = Worker(apart=True)
        try:
            return await work(worker)
        finally:
            worker.close()

    return asyncio.run(main())


def test_a_process_stays_while_it_is_wanted_and_ends_after_its_rest(monkeypatch):
    async def work(worker):
        monkeypatch.setattr(_worker, "LINGER", 0.05)
        first = await worker.call("os:getpid")
        monkeypatch.setattr(_worker, "LINGER", 60.0)
        worker.linger()
        await asyncio.sleep(0.1)
        monkeypatch.setattr(_worker, "LINGER", 0.05)
        second = await worker.call("os:getpid")
        await asyncio.sleep(0.1)
        return first, second, await worker.call("os:getpid")

    first, second, third = with_a_worker(work)
    assert first == second != third


def test_wanting_a_busy_process_sets_no_end_to_its_job(monkeypatch):
    async def work(worker):
        first = await worker.call("os:getpid")
        job = asyncio.create_task(worker.call("time:sleep", 0.3))
        await asyncio.sleep(0)
        with monkeypatch.context() as patch:
            patch.setattr(_worker, "LINGER", 0.01)
            worker.linger()
        await job
        return first, await worker.call("os:getpid")

    first, second = with_a_worker(work)
    assert first == second
