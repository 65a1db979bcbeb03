"""Sweeps on a real cluster, on this machine's loopback address."""

import os
import signal
import socket
from pathlib import Path

import dask
import psutil
import pytest
from distributed import Client, LocalCluster

from cylshell_cli import main


@pytest.fixture
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        memory_limit=0,
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        yield client


def test_a_worker_killed_part_way_costs_no_row(swept, client):
    victim = min(client.run(os.getpid).values())

    def kill_one(done, total):
        if done == 10:
            os.kill(victim, signal.SIGKILL)

    vary = {"section.thickness": "8 to 16 count 40", "material.nu": [0.1, 0.2, 0.7]}
    table = swept(vary, workers=None, scheduler=client.scheduler.address, progress=kill_one)
    assert not psutil.pid_exists(victim) or psutil.Process(victim).status() == psutil.STATUS_ZOMBIE
    assert (len(table), table.failed) == (120, 40)
    alone = swept(vary, output="alone.csv")
    assert table["failure"].tolist() == alone["failure"].tolist()
    assert table["probe.base.Mx"] == pytest.approx(alone["probe.base.Mx"], rel=1e-12, nan_ok=True)

    # A client serves as well as an address, and is left open.
    assert len(swept({"material.nu": [0.1]}, output="more.csv", workers=None, scheduler=client)) == 1
    assert client.status == "running"


def test_a_scheduler_that_is_not_there_is_bad_input(tank, capsys):
    with socket.socket() as unused, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert main(["sweep", "tank.toml", "--vary", "material.nu=0.2", "--scheduler", address]) == 2
    assert f"scheduler: cannot reach Dask at '{address}'" in capsys.readouterr().err
    assert not Path("tank-sweep.csv").exists()
