"""Times programs and served calls."""

import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Argument = str | Path | int
MEGABYTE = 1e6


def words(command: Sequence[Argument]) -> list[str]:
    return [str(word) for word in command]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_mb:.0f} MB"


@dataclass(frozen=True)
class Latencies:
    milliseconds: list[float]
    sizes: list[int]
    seconds: float

    @property
    def median(self) -> float:
        return statistics.median(self.milliseconds)

    @property
    def rate(self) -> float:
        return len(self.milliseconds) / self.seconds

    def __str__(self) -> str:
        p99 = sorted(self.milliseconds)[len(self.milliseconds) * 99 // 100]
        return f"{self.median:.2f} ms (p99 {p99:.2f})"


def seconds_of(*command: Argument, stdin: IO[bytes] | None = None) -> float:
    """Runs a program to its end, dropping its output."""
    start = time.perf_counter()
    result = subprocess.run(words(command), stdin=stdin, stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, check=False)
    if result.returncode != 0:
        raise RuntimeError(f"{words(command)} failed: {result.stderr.decode()[-2000:]}")
    return time.perf_counter() - start


def cost_of(*command: Argument, stdin: IO[bytes] | None = None) -> Cost:
    # A child's own peak would include this process's memory, which it inherits until exec.
    with tempfile.NamedTemporaryFile("r") as report:
        seconds = seconds_of("time", "-f", "%M", "-o", report.name, *command, stdin=stdin)
        return Cost(seconds, int(report.read()) * 1024 / MEGABYTE)


def median_cost(runs: int, *command: Argument) -> Cost:
    return sorted((cost_of(*command) for _ in range(runs)), key=lambda c: c.seconds)[runs // 2]


def process_latencies(commands: Sequence[Sequence[Argument]]) -> Latencies:
    seconds = [seconds_of(*command) for command in commands]
    return Latencies([1000 * each for each in seconds], [], sum(seconds))


def files_under(path: Path) -> list[Path]:
    return [file for file in path.rglob("*") if file.is_file()]


def megabytes(files: Sequence[Path]) -> float:
    return sum(file.stat().st_size for file in files) / MEGABYTE


def evict(files: Sequence[Path]) -> None:
    """Drops files from the operating system's cache."""
    for file in files:
        with file.open("rb") as opened:
            os.posix_fadvise(opened.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def fresh_folder(path: Path) -> Path:
    shutil.rmtree(path, ignore_errors=True)
    path.mkdir(parents=True)
    return path


@dataclass(frozen=True)
class Server:
    address: str
    pid: int

    def call(self, method: str, inputs: Sequence[str], clients: int = 1,
             target: str = "") -> Latencies:
        command = words(["time_calls", self.address, "graph", method, clients, target])
        output = subprocess.check_output(command, input="\n".join(inputs), text=True)
        *calls, seconds = (line.split() for line in output.splitlines())
        return Latencies([float(call[0]) for call in calls], [int(call[1]) for call in calls],
                         float(seconds[0]))

    def resident_mb(self) -> float:
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / MEGABYTE


@contextmanager
def serving(store: Path, *flags: Argument) -> Iterator[Server]:
    command = words(["weftd", "--db", store, "--listen", "127.0.0.1:0", *flags])
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        try:
            assert process.stdout is not None
            yield Server(process.stdout.readline().split()[-1], process.pid)
        finally:
            process.terminate()
