"""Runs many clients against one server during repeated imports, for a bounded time.

Some clients stall in the middle of a stream, and some are killed there. Every complete answer must
be the one that a quiet store gives for one of the imported versions. Run tests/run.sh first.
"""

import argparse
import hashlib
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "build" / "bin"
VERSIONS = 3
Query = tuple[str, ...]
WHOLE_GRAPH: Query = ("export", "g")


def make_queries() -> list[Query]:
    generator = random.Random(1)
    queries: list[Query] = [WHOLE_GRAPH, ("paths", "g"), ("components", "g")]
    for _ in range(8):
        start = generator.randrange(1, 1_500_000)
        region = f"REF#0#chr1:{start}-{start + generator.choice([100, 10_000, 100_000])}"
        segment = str(generator.randrange(1, 50_000))
        queries += [(verb, "g", "--region", region)
                    for verb in ("export", "haplotypes", "depth", "lift", "bubbles")]
        queries += [(verb, "g", segment) for verb in ("locate", "neighbors")]
        queries.append(("sequence", "g", region))
    return queries


def answer(*arguments: str | Path) -> str:
    output = subprocess.run([BIN / "weft", *arguments], capture_output=True, check=False)
    if output.returncode != 0:
        raise RuntimeError(f"{arguments} failed: {output.stderr.decode()}")
    return hashlib.sha256(output.stdout).hexdigest()


@dataclass
class Soak:
    files: list[Path]
    right_answers: dict[Query, set[str]]
    address: str
    end: float

    def client(self, number: int) -> Counter[str]:
        generator = random.Random(number)
        tally: Counter[str] = Counter()
        queries = [query for query in self.right_answers if query != WHOLE_GRAPH]
        while time.monotonic() < self.end:
            if number % 8 < 2:
                tally[self.misbehave(generator, vanish=number % 8 == 0)] += 1
            else:
                query = generator.choice(queries)
                right = answer("--server", self.address, *query) in self.right_answers[query]
                tally["answers" if right else "wrong"] += 1
        return tally

    def misbehave(self, generator: random.Random, vanish: bool) -> str:
        command = [str(BIN / "weft"), "--server", self.address, *WHOLE_GRAPH]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            output = process.stdout.read(generator.randrange(1, 2**20))
            time.sleep(generator.uniform(0, 10))
            if vanish:
                process.kill()
                return "vanished"
            output += process.stdout.read()
        right = hashlib.sha256(output).hexdigest() in self.right_answers[WHOLE_GRAPH]
        return "stalled" if right and process.returncode == 0 else "wrong"

    def importer(self) -> Counter[str]:
        imports = 0
        while time.monotonic() < self.end:
            answer("--server", self.address, "import", "g", self.files[imports % VERSIONS],
                   "--replace")
            imports += 1
        return Counter(imports=imports)


def prepare(work: Path) -> tuple[list[Path], dict[Query, set[str]]]:
    files = [work / f"{seed}.gfa" for seed in range(VERSIONS)]
    right_answers: dict[Query, set[str]] = {query: set() for query in make_queries()}
    for seed, file in enumerate(files):
        command = [str(BIN / "make_pangenome"), "2", "40", str(seed)]
        file.write_bytes(subprocess.check_output(command))
        answer("--db", work / "store", "import", "g", file, "--replace")
        for query, answers in right_answers.items():
            answers.add(answer("--db", work / "store", *query))
    return files, right_answers


def usage(pid: int) -> tuple[int, int]:
    """Resident megabytes, and open descriptors."""
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") // 10**6, len(os.listdir(f"/proc/{pid}/fd"))


def run(soak: Soak, pid: int, clients: int) -> bool:
    tenth = (soak.end - time.monotonic()) / 10
    samples = []
    with ThreadPoolExecutor(clients + 1) as pool:
        tallies = [pool.submit(soak.client, number) for number in range(clients)]
        tallies.append(pool.submit(soak.importer))
        for _ in range(10):
            time.sleep(tenth)
            samples.append(usage(pid))
    total = sum((tally.result() for tally in tallies), Counter[str]())
    memory, descriptors = zip(*samples)
    print(f"{dict(total)}, {total['wrong']} wrong")
    print(f"megabytes {memory}\ndescriptors {descriptors}\nafterwards {usage(pid)}")
    flat = all(max(series[5:]) <= 1.25 * max(series[:5]) for series in (memory, descriptors))
    return flat and total["wrong"] == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--clients", type=int, default=64)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        files, right_answers = prepare(Path(work))
        command = [str(BIN / "weftd"), "--db", f"{work}/store", "--listen", "127.0.0.1:0",
                   "--cache-bytes", str(64 * 2**20)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True) as server:
            try:
                assert server.stdout is not None
                address = server.stdout.readline().split()[-1]
                soak = Soak(files, right_answers, address, time.monotonic() + arguments.seconds)
                return 0 if run(soak, server.pid, arguments.clients) else 1
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(main())
