"""Makes the graphs that the benchmark imports. Each is made once, and kept in the work folder."""

import gzip
import random
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from measure import Argument, fresh_folder, words

GENOMES = Path("/usr/share/doc/ragout/examples")


def made_once(path: Path, write: Callable[[BinaryIO], object]) -> Path:
    if not path.exists():
        partial = path.with_name(path.name + ".partial")
        with partial.open("wb") as out:
            write(out)
        partial.rename(path)
    return path


def output_of(path: Path, *command: Argument) -> Path:
    return made_once(path, lambda out: subprocess.run(words(command), stdout=out, check=True))


def pangenome(work: Path, megabases: int, haplotypes: int, *style: str) -> Path:
    name = "-".join(["pangenome", str(megabases), str(haplotypes), *style])
    return output_of(work / f"{name}.gfa", "make_pangenome", megabases, haplotypes, 1, *style)


def gzipped(graph: Path) -> Path:
    return output_of(graph.with_suffix(".gfa.gz"), "gzip", "-1", "-c", graph)


def random_bases(generator: random.Random, count: int) -> bytes:
    return generator.randbytes(count).translate(b"ACGT" * 64)


def long_segments(work: Path) -> Path:
    """A walk over one segment of 250 Mb and three of 50 Mb."""
    def write(out: BinaryIO) -> None:
        generator = random.Random(1)
        for number, megabases in enumerate([250, 50, 50, 50], start=1):
            out.write(b"S\t%d\t" % number)
            for _ in range(megabases):
                out.write(random_bases(generator, 10**6))
            out.write(b"\n")
        for number in range(1, 4):
            out.write(b"L\t%d\t+\t%d\t+\t0M\n" % (number, number + 1))
        out.write(b"W\tREF\t0\tchr1\t0\t400000000\t>1>2>3>4\n")
    return made_once(work / "long-segments.gfa", write)


def de_bruijn(work: Path) -> Path:
    """TwoPaCo's compacted graph, k = 25, of the bacterial genomes among Ragout's examples."""
    def write(out: BinaryIO) -> None:
        scratch = fresh_folder(work / "twopaco")
        genomes = scratch / "genomes.fa"
        with genomes.open("wb") as joined:
            for genome in sorted(GENOMES.glob("*/references/*.fasta.gz")):
                with gzip.open(genome) as records:
                    shutil.copyfileobj(records, joined)
        junctions = scratch / "junctions.bin"
        subprocess.run(words(["twopaco", "-k", 25, "-f", 30, "-t", 2, "--tmpdir", scratch,
                              "-o", junctions, genomes]), stdout=subprocess.DEVNULL, check=True)
        subprocess.run(words(["graphdump", "-k", 25, "-f", "gfa1", "-s", genomes, junctions]),
                       stdout=out, check=True)
        shutil.rmtree(scratch)
    return made_once(work / "de-bruijn.gfa", write)


def solid_reads(work: Path, count: int) -> Path:
    """Reads of 25 colours, one every 10 bases of chr1 on average."""
    def write(out: BinaryIO) -> None:
        generator = random.Random(1)
        qualities = [",".join(str(generator.randint(4, 30)) for _ in range(25)).encode()
                     for _ in range(10_000)]
        out.write(b"##solid-gff-version 0.2\n##gff-version 2\n##Type solid_read chr1\n")
        for read in range(count):
            start = 10 * read + 1 + generator.randrange(10)
            colours = generator.randbytes(24).translate(b"0123" * 64)
            out.write(b"%d_%d_%d_F3\tsolid\tread\t%d\t%d\t.\t%c\t.\tg=T%s;i=1;q=%s;u=1\n" % (
                read % 2000, read // 2000, read % 1999, start, start + 24, generator.choice(b"+-"),
                colours, generator.choice(qualities)))
    return made_once(work / f"reads-{count}.gff", write)


def read_pairs(work: Path, count: int) -> Path:
    """Pairs of 100 bases with qualities."""
    def write(out: BinaryIO) -> None:
        generator = random.Random(1)
        out.write(b"1 irp 1.0\n")
        for _ in range(count):
            bases = random_bases(generator, 200)
            scores = generator.randbytes(200).translate(b"FFFFFF:," * 32)
            out.write(b"P\nS 100 %s\nQ 100 %s\nS 100 %s\nQ 100 %s\n" % (
                bases[:100], scores[:100], bases[100:], scores[100:]))
    return made_once(work / f"pairs-{count}.irp", write)
