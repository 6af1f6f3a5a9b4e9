"""Measures Weft, and the peers that are on PATH, and prints Markdown tables."""

import argparse
import random
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import answers
import peers
import workloads
from measure import (Argument, Cost, Latencies, Server, cost_of, evict, files_under, fresh_folder,
                     median_cost, megabytes, process_latencies, serving, words)

SIZES = {"1 kb": 10**3, "10 kb": 10**4, "100 kb": 10**5, "1 Mb": 10**6}
REFERENCE = "REF#0#chr1"
generator = random.Random(1)


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def row(*cells: object) -> None:
    print(f"| {' | '.join(str(cell) for cell in cells)} |", flush=True)


class Store:
    """A store that holds one graph."""

    def __init__(self, folder: Path) -> None:
        self.folder = fresh_folder(folder)

    def command(self, verb: str, *arguments: Argument) -> list[Argument]:
        return ["weft", "--db", self.folder, verb, "graph", *arguments]

    def import_file(self, source: Path, runs: int = 1) -> Cost:
        return median_cost(runs, *self.command("import", source, "--replace"))

    def size_mb(self) -> float:
        return megabytes(files_under(self.folder))

    def longest_path(self, *filters: str) -> tuple[str, int]:
        table = subprocess.check_output(words(self.command("paths", *filters)), text=True)
        header, *rows = (line.lstrip("#").split("\t") for line in table.splitlines())
        paths = [dict(zip(header, cells)) for cells in rows]
        longest = max(paths, key=lambda path: int(path["length"]))
        return longest["name"], int(longest["length"])

    def time_regions(self, path: tuple[str, int], size: int,
                     *server_flags: str) -> tuple[Latencies, Latencies]:
        """With nothing cached, and then at other positions with as much cached as fits."""
        evict(files_under(self.folder))
        with serving(self.folder, *server_flags) as server:
            # Cold regions lie far enough apart not to share a tile.
            spacing = size + 100_000
            slots = generator.sample(range(path[1] // spacing), min(100, path[1] // spacing))
            cold = server.call("export", [region(path[0], 1 + s * spacing, size) for s in slots])
            warm_up(server, path)
            return cold, server.call("export", random_regions(path, size, calls_for(size)))


def calls_for(size: int) -> int:
    return 500 if size <= 10**5 else 100


def region(name: str, start: int, size: int) -> str:
    return f"{{{name}}}:{start}-{start + size - 1}"


def random_starts(length: int, size: int, count: int) -> list[int]:
    return generator.sample(range(1, length - size), count)


def random_regions(path: tuple[str, int], size: int, count: int) -> list[str]:
    return [region(path[0], start, size) for start in random_starts(path[1], size, count)]


def warm_up(server: Server, path: tuple[str, int]) -> None:
    step = 10**6
    server.call("export", [region(path[0], start, step) for start in range(1, path[1], step)], 2)


def report_builds(work: Path, graph: Path, store: Store) -> None:
    heading("Building", "Tool", "Time, peak memory", "On disk", "Weft's time / its")
    ours = store.import_file(graph, runs=5)
    row("weft import", ours, f"{store.size_mb():.1f} MB", "")
    row("weft export, whole", median_cost(3, *store.command("export")), "", "")
    if reading := peers.gfatools_read(graph):
        row("gfatools stat", reading, "", f"1/{reading.seconds / ours.seconds:.1f}")
    for build in peers.build_indexes(work, graph):
        row(build.tool, build.cost, f"{build.stored_mb:.0f} MB",
            f"1/{build.cost.seconds / ours.seconds:.1f}")


def report_regions(work: Path, store: Store) -> None:
    reference = store.longest_path("--sample", "REF")
    other = store.longest_path("--sample", "S20")
    heading("Regions", "Region", "Served, cold", "Served, warm", "Other haplotype, warm",
            "One weft process", "gfaidx, warm", "Served, warm / gfaidx")
    for label, size in SIZES.items():
        cold, warm = store.time_regions(reference, size)
        elsewhere = store.time_regions(other, size)[1]
        starts = random_starts(reference[1], size, 21)
        output = work / "region.gfa"
        embedded = process_latencies(
            [store.command("export", "--region", region(REFERENCE, s, size)) for s in starts])
        peer = ["", ""]
        if shutil.which("gfaidx"):
            commands = [peers.gfaidx_region(work, s, s + size - 1, output) for s in starts]
            process_latencies(commands)
            theirs = process_latencies(commands)
            peer = [str(theirs), f"1/{theirs.median / warm.median:.1f}"]
        row(label, cold, warm, elsewhere, embedded, *peer)


def report_load_and_queries(store: Store) -> None:
    reference = store.longest_path("--sample", "REF")
    with serving(store.folder) as server:
        warm_up(server, reference)
        heading("10 kb regions under load", "Clients", "Calls a second", "Latency", "Server memory")
        for clients, count in [(1, 3000), (16, 6000), (16, 6000)]:
            timed = server.call("export", random_regions(reference, 10**4, count), clients)
            row(clients, f"{timed.rate:.0f}", timed, f"{server.resident_mb():.0f} MB")
    with serving(store.folder) as server:
        heading("Queries on a server just started", "Query", "Figure")
        for method in ("neighbors", "locate"):
            names = generator.sample(range(1, reference[1] // 40), 1000)
            row(method, server.call(method, [str(name) for name in names]))
        row("sequence, 1 kb", server.call("sequence", random_regions(reference, 1000, 1000)))
        lifted = server.call("lift", random_regions(reference, 1, 100_000), target="S20#1")
        row("lift, 100,000 positions", f"{1e8 / lifted.median:.0f} a second")


def report_answers(work: Path, graph: Path, store: Store) -> None:
    heading("Answers", "Answer", "Against the source", "Against gfaidx")
    with graph.open("rb") as lines, subprocess.Popen(words(store.command("export")),
                                                     stdout=subprocess.PIPE) as export:
        assert export.stdout is not None and answers.digest(lines) == answers.digest(export.stdout)
    row("whole graph", "the same lines", "")
    source = answers.Gfa.read(graph)
    length = store.longest_path("--sample", "REF")[1]
    output = work / "region.gfa"
    for label, size in SIZES.items():
        start = random_starts(length, size, 1)[0]
        wanted = region(REFERENCE, start, size)
        with serving(store.folder) as server:
            cost_of("weft", "--server", server.address, "export", "graph", "--region", wanted,
                    "-o", output)
            assert server.call("export", [wanted]).sizes == [output.stat().st_size]
        ours = answers.Gfa.read(output)
        answers.check_region(source, ours, start, start + size - 1)
        compared = ""
        if shutil.which("gfaidx"):
            cost_of(*peers.gfaidx_region(work, start, start + size - 1, output))
            compared = answers.differences(ours, answers.Gfa.read(output))
        row(label, "right", compared)


def targets(work: Path) -> None:
    graph = workloads.pangenome(work, 50, 90)
    store = Store(work / "store")
    report_builds(work, graph, store)
    report_regions(work, store)
    report_load_and_queries(store)
    report_answers(work, graph, store)


def shapes(work: Path) -> None:
    graphs = {
        "benchmark graph": workloads.pangenome(work, 50, 90),
        "shuffled": workloads.pangenome(work, 50, 90, "shuffle"),
        "gzip": workloads.gzipped(workloads.pangenome(work, 50, 90)),
        "P lines": workloads.pangenome(work, 50, 90, "paths"),
        "5 Mb, 900 haplotypes": workloads.pangenome(work, 5, 900),
        "de Bruijn": workloads.de_bruijn(work),
    }
    heading("Shapes", "Graph", "File", "Import", "Store", "Whole export", "10 kb, cold",
            "10 kb, warm")
    for label, graph in graphs.items():
        store = Store(work / "store")
        imported = store.import_file(graph)
        row(label, f"{megabytes([graph]):.0f} MB", imported, f"{store.size_mb():.1f} MB",
            cost_of(*store.command("export")), *store.time_regions(store.longest_path(), 10**4))


def large_records(work: Path) -> None:
    heading("Reads and long segments", "Input", "File", "Import", "Store", "Whole export", "Query")
    cases = [
        ("5 million SOLiD reads", workloads.solid_reads(work, 5 * 10**6), "export", "chr1", 1000),
        ("5 million read pairs", workloads.read_pairs(work, 5 * 10**6), "", "", 0),
        ("segments of 50 to 250 Mb", workloads.long_segments(work), "sequence", "1", 100),
    ]
    for label, source, method, name, size in cases:
        store = Store(work / "store")
        imported = store.import_file(source)
        query = ""
        if method:
            with serving(store.folder) as server:
                timed = server.call(method, random_regions((name, 5 * 10**7), size, 200))
            query = f"{method} of {size} bases: {timed}"
        row(label, f"{megabytes([source]):.0f} MB", imported, f"{store.size_mb():.0f} MB",
            cost_of(*store.command("export")), query)


def growth(work: Path) -> None:
    heading("Growth", "Megabases, haplotypes", "File", "Import from a pipe", "Store",
            "Whole export", "10 kb, cold", "10 kb, warm", "Warm, 8 GiB of cache")
    for megabases, haplotypes in [(50, 90), (500, 90), (50, 900)]:
        graph = workloads.pangenome(work, megabases, haplotypes)
        store = Store(work / "store")
        with subprocess.Popen(["cat", graph], stdout=subprocess.PIPE) as pipe:
            imported = cost_of(*store.command("import", "-"), stdin=pipe.stdout)
        reference = store.longest_path("--sample", "REF")
        row(f"{megabases}, {haplotypes}", f"{megabytes([graph]):.0f} MB", imported,
            f"{store.size_mb():.1f} MB", cost_of(*store.command("export")),
            *store.time_regions(reference, 10**4),
            store.time_regions(reference, 10**4, "--cache-bytes", "8Gi")[1])


PARTS: dict[str, Callable[[Path], None]] = {
    "targets": targets, "shapes": shapes, "records": large_records, "growth": growth,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=[*PARTS, "all"], default="targets")
    parser.add_argument("--work", type=Path, default=Path("build/bench"),
                        help="where workloads are kept: 3 GB for targets, 25 GB for all")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    for name, part in PARTS.items():
        if arguments.part in (name, "all"):
            part(arguments.work.resolve())


if __name__ == "__main__":
    main()
