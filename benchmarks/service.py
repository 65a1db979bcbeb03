"""Requests a second, latency and memory of `cylshell serve`, under clients that each ask without pause.

Every request solves a tank of another thickness. The clients run in this process, on the same machine.
"""

import argparse
import asyncio
import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

import psutil

import cylshell

TANK = cylshell.example("water-tank").to_dict()
STAGES = 10


def tank(number: int) -> dict[str, object]:
    return TANK | {"section": TANK["section"] | {"thickness": 10 + number * 0.618034 % 8}}


async def client(port: int, numbers: Iterator[int], latencies: list[float]) -> None:
    """Plain sockets: an HTTP library would take more of the shared cores than the service's own routing."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    for number in numbers:
        body = json.dumps({"case": tank(number)})
        head = "POST /api/v1/solve HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json"
        start = time.perf_counter()
        writer.write(f"{head}\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode())
        headers = (await reader.readuntil(b"\r\n\r\n")).lower()
        reply = await reader.readexactly(int(headers.split(b"content-length:")[1].split()[0]))
        latencies.append(time.perf_counter() - start)
        if headers.split()[1] != b"200" or not json.loads(reply)["probes"]["base"]["Mx"] > 0:
            raise SystemExit(f"request {number} failed: {reply[:300]!r}")
    writer.close()


async def load(port: int, clients: int, numbers: range) -> list[float]:
    shared, latencies = iter(numbers), list[float]()
    await asyncio.gather(*(client(port, shared, latencies) for _ in range(clients)))
    return latencies


def megabytes(processes: list[psutil.Process]) -> list[float]:
    """Resident memory. It fails if a worker has been replaced, which would hide a leak."""
    return [process.memory_info().rss / 1e6 for process in processes]


def direct_seconds(count: int = 200) -> float:
    """The same work with no service round it."""
    times = []
    for number in range(count):
        start = time.perf_counter()
        json.dumps(cylshell.solve(cylshell.Case.from_dict(tank(number))).to_dict())
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def measure(port: int, server: psutil.Process, requests: int, clients: int) -> None:
    direct, step = direct_seconds(), max(requests // STAGES, 1)
    asyncio.run(load(port, clients, range(-10 * clients, 0)))
    processes = [server, *server.children()]
    memory, latencies, seconds = {0: megabytes(processes)}, [], 0.0
    for first in range(0, requests, step):
        start = time.perf_counter()
        latencies += asyncio.run(load(port, clients, range(first, min(first + step, requests))))
        seconds += time.perf_counter() - start
        memory[len(latencies)] = megabytes(processes)

    rate, cuts = requests / seconds, statistics.quantiles(latencies, n=100, method="inclusive")
    shares = ", ".join(f"{share}% {1000 * cuts[share - 1]:.0f}" for share in (50, 90, 99))
    print(f"{requests} tank solves, {clients} clients, {len(processes) - 1} workers, {os.cpu_count()} cores")
    print(f"Requests a second: {rate:.0f}")
    print(f"Over the rate of one process with no service ({1 / direct:.0f}): {rate * direct:.2f}")
    print(f"Latency, ms: {shares}, longest {1000 * max(latencies):.0f}\n")
    print("| requests | service, MB | workers together, MB |\n|---:|---:|---:|")
    for done, (own, *workers) in memory.items():
        print(f"| {done} | {own:.1f} | {sum(workers):.1f} |")
    print(f"\nMemory at the end over that at the start: {sum(memory[requests]) / sum(memory[0]):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=10_000)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--workers", type=int, default=2)
    args = parser.parse_args()
    os.environ.pop("CYLSHELL_TOKEN", None)
    settings = ["--port", "0", "--workers", str(args.workers), "--queue", str(args.clients)]
    command = [sys.executable, "-m", "cylshell_cli", "serve", *settings]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            if not (port := re.search(r":(\d+)/", server.stdout.readline() if server.stdout else "")):
                raise SystemExit("the service did not start")
            measure(int(port[1]), psutil.Process(server.pid), args.requests, args.clients)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
