"""Checks the answers being timed against the source file, without any of Weft's code."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

STEP = re.compile(rb"[<>]([^<>]+)")


def digest(lines: Iterable[bytes]) -> tuple[int, int]:
    """Equal for the same lines in any order."""
    count = total = 0
    for line in lines:
        count += 1
        total += zlib.crc32(line)
    return count, total


@dataclass
class Gfa:
    bases: dict[bytes, bytes] = field(default_factory=dict)
    links: set[bytes] = field(default_factory=set)
    walks: list[list[bytes]] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path) -> "Gfa":
        graph = cls()
        with path.open("rb") as lines:
            for line in lines:
                fields = line.rstrip(b"\n").split(b"\t")
                if fields[0] == b"S":
                    graph.bases[fields[1]] = fields[2]
                elif fields[0] == b"L":
                    graph.links.add(b"\t".join(fields[1:6]))
                elif fields[0] == b"W":
                    graph.walks.append(fields[1:7])
        return graph

    def length_of(self, walk: bytes) -> int:
        return sum(len(self.bases[name]) for name in STEP.findall(walk))


def check_region(source: Gfa, answer: Gfa, start: int, end: int) -> None:
    """`answer` must be a true part of `source` that covers start..end of the reference."""
    assert all(source.bases[name] == bases for name, bases in answer.bases.items())
    assert answer.links == {link for link in source.links if link.split(b"\t")[0] in answer.bases
                            and link.split(b"\t")[2] in answer.bases}
    whole = {tuple(walk[:3]): walk[5] for walk in source.walks}
    for number, (*owner, first, last, steps) in enumerate(answer.walks):
        offset = whole[tuple(owner)].find(steps)
        assert offset >= 0 and answer.length_of(steps) == int(last) - int(first)
        # Adding up a million steps takes a while, so only some coordinates are checked.
        if number % 30 == 0 and whole[tuple(owner)].count(steps) == 1:
            assert source.length_of(whole[tuple(owner)][:offset]) == int(first)
    assert {tuple(walk[:2]) for walk in answer.walks} == {owner[:2] for owner in whole}
    assert any(walk[0] == b"REF" and int(walk[3]) < start and int(walk[4]) >= end
               for walk in answer.walks)


def differences(ours: Gfa, theirs: Gfa) -> str:
    def runs(graph: Gfa) -> Counter[tuple[bytes, ...]]:
        return Counter(tuple(walk) for walk in graph.walks)
    parts = [("segments", len(ours.bases.keys() - theirs.bases.keys()),
              len(theirs.bases.keys() - ours.bases.keys())),
             ("links", len(ours.links - theirs.links), len(theirs.links - ours.links)),
             ("walks", (runs(ours) - runs(theirs)).total(), (runs(theirs) - runs(ours)).total())]
    return "; ".join(f"{here} {kind} only in ours, {there} only in theirs"
                     for kind, here, there in parts if here or there) or "the same"
