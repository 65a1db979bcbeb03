"""Slow, crashed and oversized requests, a full queue, and shutting down."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest

from tests.service.harness import PATIENCE, SERVE, TANK, error_of, is_gone, rogue, running, until


@contextmanager
def raw_post(service, body, length=None):
    """A connection that has sent this much of a request, and is closed at the end of the block."""
    url, headers = service.client.base_url, {"content-type": "application/json", **service.client.headers}
    headers |= {"host": "localhost", "content-length": length or len(body)}
    head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    with socket.create_connection((url.host, url.port), PATIENCE) as connection:
        connection.sendall(f"POST /api/v1/solve HTTP/1.1\r\n{head}\r\n{body}".encode())
        yield connection


def test_a_crash_spoils_no_other_request(service, background):
    waiting = background(service.post, "solve", rogue("wait", gate="beside-crash"))
    service.reached("beside-crash")
    assert error_of(service.post("solve", rogue("crash")), 500)["code"] == "crashed"
    assert service.post("solve", {"case": TANK}).status_code == 200
    service.open("beside-crash")
    assert waiting.result().status_code == 200
    assert service.load()["workers"] == 2


def test_a_worker_that_dies_idle_is_replaced(guarded):
    guarded.post("validate", {"case": TANK})
    server = psutil.Process(guarded.process.pid)
    (worker,) = server.children()
    worker.kill()
    until(lambda: [child for child in server.children() if child.pid != worker.pid])
    assert guarded.post("validate", {"case": TANK}).status_code == 200


def test_a_plugin_may_print(service):
    assert service.post("solve", rogue("print")).json()["method"] == "rogue"


def test_the_time_limit_stops_slow_work_and_slow_bodies(tmp_path):
    with running(tmp_path, "--workers", "1", "--time-limit", "1.5") as hasty:
        (worker,) = psutil.Process(hasty.process.pid).children()
        with raw_post(hasty, "{", length=100) as dawdler:
            error = error_of(hasty.post("solve", rogue("wait")), 504)
            assert dawdler.recv(100).startswith(b"HTTP/1.1 408")
        assert (error["code"], "1.5 s" in error["message"]) == ("time_limit", True)
        until(lambda: is_gone(worker.pid))
        # Only a worker can find this fault.
        until(lambda: hasty.post("solve", {}).status_code == 422)


def test_a_full_queue_turns_requests_away(guarded, background):
    first = background(guarded.post, "solve", rogue("wait", gate="full"))
    guarded.reached("full")
    second = background(guarded.post, "validate", {"case": TANK})
    until(lambda: guarded.load()["queued"] == 1)
    third = guarded.post("validate", {"case": TANK})
    assert (error_of(third, 503)["code"], third.headers["retry-after"]) == ("busy", "1")
    guarded.open("full")
    assert (first.result().status_code, second.result().status_code) == (200, 200)


def test_abandoned_work_is_dropped_with_its_programs_and_files(guarded):
    with raw_post(guarded, json.dumps(rogue("spawn", gate="abandoned"))):
        processes = guarded.reached("abandoned")
        (litter,) = (guarded.folder / "scratch").glob("*/*")
        with raw_post(guarded, json.dumps(rogue("wait", gate="never"))):
            until(lambda: guarded.load()["queued"] == 1)
        until(lambda: guarded.load()["queued"] == 0)
    until(lambda: all(map(is_gone, processes)))
    assert guarded.post("validate", {"case": TANK}).status_code == 200
    assert not litter.exists()
    assert not (guarded.folder / "never.reached").exists()


def test_a_large_body_is_refused_whether_or_not_it_says_its_length(guarded):
    for content in (b" " * 50_001, iter([b" " * 30_000] * 2)):
        response = guarded.post("solve", content=content, headers={"content-type": "application/json"})
        assert "0.05 MB" in error_of(response, 413)["message"]
    assert guarded.post("validate", {"case": TANK}).status_code == 200


@pytest.mark.parametrize(
    "where",
    [
        {"points": {"x": [0] * 300, "phi": 0}},
        {"grid": {"along": 1000}},
        {"grid": {"along": 16, "across": 16}},
    ],
    ids=["points", "grid", "grid with its boundary layers"],
)
def test_a_large_sample_is_refused(guarded, where):
    thin = TANK | {"section": TANK["section"] | {"thickness": 0.1}}
    error = error_of(guarded.post("sample", {"case": thin, **where}), 413)
    assert (error["code"], error["key"]) == ("too_large", *where)


@pytest.mark.skipif(sys.platform != "linux", reason="the memory limit holds on Linux alone")
def test_a_worker_is_held_to_its_memory(guarded):
    assert "2000 MB" in error_of(guarded.post("solve", rogue("hog")), 413)["message"]


def test_shutting_down_answers_every_request_and_leaves_nothing(tmp_path, background):
    with running(tmp_path, "--workers", "1") as service:
        stuck = background(service.post, "solve", rogue("spawn"))
        processes = service.reached("gate")
        queued = background(service.post, "solve", {"case": TANK})
        until(lambda: service.load()["queued"] == 1)
        service.process.send_signal(signal.SIGTERM)
        assert [error_of(each.result(), 503)["code"] for each in (queued, stuck)] == ["stopping"] * 2
        assert service.process.wait(PATIENCE) == 0
    until(lambda: all(map(is_gone, processes)))
    assert not list((tmp_path / "scratch").iterdir())
    assert len(service.log().splitlines()) == 1


def test_ctrl_c_stops_it_quietly(tmp_path):
    with running(tmp_path, "--workers", "1") as service:
        (worker,) = psutil.Process(service.process.pid).children()
        service.process.send_signal(signal.SIGINT)
        assert service.process.wait(PATIENCE) == 0
    assert is_gone(worker.pid)
    assert len(service.log().splitlines()) == 1


def test_a_killed_service_leaves_no_orphan(tmp_path):
    with running(tmp_path, "--workers", "1") as service, raw_post(service, json.dumps(rogue("spawn"))):
        processes = service.reached("gate")
        service.process.kill()
        until(lambda: all(map(is_gone, processes)))
    assert not list((tmp_path / "scratch").iterdir())


def test_a_port_in_use_is_explained(service):
    arguments = [*SERVE, "--port", str(service.client.base_url.port)]
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 1
    assert done.stderr.startswith("cylshell: cannot listen on 127.0.0.1")
