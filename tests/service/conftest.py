import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.harness import PATIENCE, TOKEN, running

QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with running(tmp_path_factory.mktemp("service"), "--workers", "2", "--time-limit", "120") as started:
        yield started


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    """A service with a token and tight limits."""
    limits = "--workers 1 --queue 1 --time-limit 120 --max-body 0.05 --max-values 5000 --max-memory 2000"
    arguments = [*limits.split(), "--allow-host", "shells.example"]
    with running(tmp_path_factory.mktemp("guarded"), *arguments, token=TOKEN) as started:
        yield started


@pytest.fixture
def background():
    with ThreadPoolExecutor(4) as threads:
        yield threads.submit


# Not for the whole session: while playwright runs, it holds this thread's event loop.
@pytest.fixture(scope="module")
def browser():
    if (chromium := shutil.which("chromium")) is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("chromium is not on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        started = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield started
        started.close()
