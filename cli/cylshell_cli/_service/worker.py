"""A worker process. A job is the line "PATH MEDIA_TYPE SIZE" and a body; a reply, "STATUS SIZE" and one."""

import json
import os
import shutil
import signal
import sys
import tempfile
import threading
import traceback
import warnings
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import BinaryIO

from cylshell_cli._service.replies import Reply, RequestError, as_json
from cylshell_cli._service.settings import Limits


def main(limits: Limits, scratch: str) -> None:
    # The pipes move aside, so that a plugin which prints or reads cannot spoil them.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    os.environ["TMPDIR"] = tempfile.tempdir = scratch
    jobs: SimpleQueue[tuple[str, str, bytes]] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, jobs, scratch), daemon=True).start()
    _limit_memory(limits.memory_bytes)

    # Loaded only now, under the limit and with the pipes safe, but before the first request's time runs.
    import cylshell
    from cylshell_cli._service.routes import perform

    cylshell.methods()
    # Samples say in `covered` what this warning would.
    warnings.simplefilter("ignore", cylshell.AccuracyWarning)
    reply = Reply(200, b"")
    while True:
        outgoing.write(b"%d %d\n" % (reply.status, len(reply.body)) + reply.body)
        outgoing.flush()
        reply = _answer(partial(perform, *jobs.get(), limits), limits)


def _listen(incoming: BinaryIO, jobs: "SimpleQueue[tuple[str, str, bytes]]", scratch: str) -> None:
    """Ends this worker, even part way through a solve, as soon as the service has gone."""
    try:
        while header := incoming.readline():
            operation, media_type, size = header.decode().split()
            jobs.put((operation, media_type, incoming.read(int(size))))
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)


def _limit_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        present, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if present == resource.RLIM_INFINITY or most < present:
            resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


def _answer(work: Callable[[], object], limits: Limits) -> Reply:
    try:
        result = work()
        return Reply(200, result.encode(errors="replace") if isinstance(result, str) else as_json(result))
    except Exception as error:
        return _explained(error, limits).reply()


def _explained(error: Exception, limits: Limits) -> RequestError:
    from cylshell import CaseError, CylshellError, UnsupportedCaseError

    if isinstance(error, RequestError):
        return error
    if isinstance(error, CaseError):
        return RequestError("bad_input", error.cause, error.key or "case")
    if isinstance(error, UnsupportedCaseError):
        return RequestError("unsupported", str(error), "method")
    if isinstance(error, MemoryError) or isinstance(error.__cause__, MemoryError):
        cause = f"the work needs more than {limits.memory_bytes / 1e6:g} MB of memory; see --max-memory"
        return RequestError("too_large", cause)
    if isinstance(error, CylshellError):
        return RequestError("failed", str(error))
    traceback.print_exception(error)
    return RequestError("failed", f"an unexpected {type(error).__name__}; the service's log has the details")


if __name__ == "__main__":
    main(Limits(**json.loads(sys.argv[1])), sys.argv[2])
