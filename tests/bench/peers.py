"""Runs whichever of the other tools are on PATH."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from measure import Argument, Cost, cost_of, files_under, fresh_folder, megabytes


@dataclass(frozen=True)
class Build:
    tool: str
    cost: Cost
    stored_mb: float


def gfatools_read(graph: Path) -> Cost | None:
    return cost_of("gfatools", "stat", graph) if shutil.which("gfatools") else None


def gfaidx_index(work: Path) -> Path:
    return work / "gfaidx" / "graph.gz"


def gfaidx_region(work: Path, start: int, end: int, output: Path) -> list[Argument]:
    """The command for 1-based, inclusive start..end of the reference."""
    return ["gfaidx", "get_region", gfaidx_index(work), f"chr1:{start - 1}-{end}", output,
            "--reference", "REF", "--all_haplotypes", "--with_coords"]


def build_indexes(work: Path, graph: Path) -> list[Build]:
    index = gfaidx_index(work)
    recipes: dict[str, list[list[Argument]]] = {
        "gfaidx": [["index_gfa", graph, index],
                   ["index_coordinates", index, f"{index}.cdx", "--reference", "REF"]],
        "odgi": [["build", "-g", graph, "-o", work / "odgi" / "graph.og", "-t", 2]],
        # It writes beside its input, so it is given a link in its own folder.
        "gfa2gbwt": [[work / "gfa2gbwt" / "graph"]],
    }
    builds = []
    for tool, steps in recipes.items():
        if not shutil.which(tool):
            continue
        folder = fresh_folder(work / tool)
        (folder / "graph.gfa").symlink_to(graph)
        costs = [cost_of(tool, *step) for step in steps]
        (folder / "graph.gfa").unlink()
        total = Cost(sum(cost.seconds for cost in costs), max(cost.peak_mb for cost in costs))
        builds.append(Build(tool, total, megabytes(files_under(folder))))
    return builds
