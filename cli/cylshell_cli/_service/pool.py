"""Worker processes that can be killed one at a time, which those of the standard library's pools cannot."""

import asyncio
import logging
import os
import shutil
import signal
import sys
import tempfile
from contextlib import suppress
from typing import NamedTuple, Self

from attrs import asdict

from cylshell import CylshellError
from cylshell_cli._service.replies import Reply, RequestError, as_json
from cylshell_cli._service.settings import Limits

_log = logging.getLogger("cylshell.service")

_START_SECONDS = 120.0
_RETRY_SECONDS = 1.0
# Work that nobody waits for may run this long: replacing its worker would take about as long.
_ABANDONED_SECONDS = 1.0
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_BROKEN = (EOFError, OSError, ValueError)


class Job(NamedTuple):
    operation: str
    media_type: str
    body: bytes


class _Worker:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        self.process, self._jobs, self._replies = process, process.stdin, process.stdout
        self.spoilt = asyncio.Event()

    @classmethod
    async def spawn(cls, limits: Limits, scratch: str) -> Self:
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "cylshell_cli._service.worker", as_json(asdict(limits)), scratch),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env={**os.environ, **_ONE_THREAD},
            # Its own group, so that Ctrl-C does not reach it and a kill reaches the programs that it ran.
            start_new_session=True,
        )
        return cls(process)

    async def ask(self, job: Job) -> Reply:
        self._jobs.write(f"{job.operation} {job.media_type} {len(job.body)}\n".encode() + job.body)
        await self._jobs.drain()
        return await self.reply()

    async def reply(self) -> Reply:
        status, size = map(int, (await self._replies.readuntil()).split())
        return Reply(status, await self._replies.readexactly(size))

    def kill(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            if sys.platform == "win32":
                self.process.kill()
            else:
                os.killpg(self.process.pid, signal.SIGKILL)

    async def finish(self) -> None:
        self.kill()
        self._jobs.close()
        # A process counts as ended only once its output has been read to the end.
        with suppress(TimeoutError):
            async with asyncio.timeout(5):
                await self._replies.read()
                await self.process.wait()


class Pool:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._idle: asyncio.Queue[_Worker] = asyncio.Queue()
        self._ready: set[_Worker] = set()
        self._keepers: list[asyncio.Task[None]] = []
        self._jobs: set[asyncio.Task[Reply]] = set()
        self._running: set[asyncio.Task[Reply]] = set()
        self._stopping = False

    def load(self) -> dict[str, int]:
        return {
            "workers": len(self._ready),
            "running": len(self._running),
            "queued": len(self._jobs) - len(self._running),
        }

    async def start(self) -> None:
        """Returns once every worker is ready."""
        firsts = [asyncio.get_running_loop().create_future() for _ in range(self.limits.workers)]
        self._keepers = [asyncio.create_task(self._keep(first)) for first in firsts]
        if not all(await asyncio.gather(*firsts)):
            raise CylshellError("a worker process could not start; its own message, if any, is above")

    async def stop(self, grace: float = 0.0) -> None:
        """Turns away what waits, gives what runs `grace` seconds, and ends every worker."""
        self._stopping = True
        for task in self._jobs - self._running:
            task.cancel()
        if self._jobs:
            await asyncio.wait(self._jobs, timeout=grace)
        tasks = [*self._jobs, *self._keepers]
        for each in tasks:
            each.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def run(self, job: Job, client_gone: "asyncio.Future[None]") -> Reply:
        if self._stopping:
            raise RequestError("stopping", "the service is shutting down")
        if len(self._jobs) >= self.limits.workers + self.limits.queue:
            raise RequestError(
                "busy", f"the queue is full, at {self.limits.queue} requests; try again shortly"
            )
        task = asyncio.create_task(self._work(job))
        self._jobs.add(task)
        try:
            await asyncio.wait((task, client_gone), return_when=asyncio.FIRST_COMPLETED)
            if task in self._running:
                await asyncio.wait([task], timeout=_ABANDONED_SECONDS)
            if not task.done() or task.cancelled():
                raise RequestError("stopping", "the service is shutting down")
            return task.result()
        finally:
            task.cancel()
            self._jobs.discard(task)
            self._running.discard(task)

    async def _work(self, job: Job) -> Reply:
        seconds, task = self.limits.seconds, asyncio.current_task()
        assert task is not None
        try:
            async with asyncio.timeout(seconds):
                while (worker := await self._idle.get()) not in self._ready:
                    pass
        except TimeoutError:
            return RequestError("busy", f"no worker came free in {seconds:g} s; try again shortly").reply()
        self._running.add(task)
        reply = None
        try:
            async with asyncio.timeout(seconds):
                reply = await worker.ask(job)
            return reply
        except TimeoutError:
            _log.warning("%s passed the time limit; replacing its worker", job.operation)
            cause = f"stopped at the time limit of {seconds:g} s; loosen the tolerance, or raise --time-limit"
            return RequestError("time_limit", cause).reply()
        except _BROKEN:
            _log.warning("a worker died during %s; replacing it", job.operation)
            return RequestError("crashed", "the worker died on this request, and is being replaced").reply()
        finally:
            if reply is None:
                worker.spoilt.set()
            else:
                self._idle.put_nowait(worker)

    async def _keep(self, first: "asyncio.Future[bool]") -> None:
        """Keeps one worker alive."""
        while True:
            try:
                await self._one_life(first)
            except _BROKEN as error:
                if not first.done():
                    first.set_result(False)
                    return
                _log.warning("a worker could not start (%s); trying again", type(error).__name__)
                await asyncio.sleep(_RETRY_SECONDS)

    async def _one_life(self, first: "asyncio.Future[bool]") -> None:
        # A killed worker cannot tidy up, so its temporary files all go in one folder.
        scratch, worker, endings = tempfile.mkdtemp(prefix="cylshell-"), None, []
        try:
            worker = await _Worker.spawn(self.limits, scratch)
            async with asyncio.timeout(_START_SECONDS):
                await worker.reply()
            self._ready.add(worker)
            self._idle.put_nowait(worker)
            if not first.done():
                first.set_result(True)
            endings = [asyncio.create_task(worker.spoilt.wait()), asyncio.create_task(worker.process.wait())]
            await asyncio.wait(endings, return_when=asyncio.FIRST_COMPLETED)
        finally:
            for ending in endings:
                ending.cancel()
            try:
                if worker is not None:
                    self._ready.discard(worker)
                    await worker.finish()
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
