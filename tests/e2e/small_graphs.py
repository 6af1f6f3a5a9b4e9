"""Inputs that several tests of the service and the command line share."""

import random

# ref spells AAAACGGGG and alt AAAATGGGG.
BUBBLE = """H VN:Z:1.0
S a AAAA
S b C
S c T
S d GGGG
L a + b + 0M
L a + c + 0M
L b + d + 0M
L c + d + 0M
P ref a+,b+,d+ *
P alt a+,c+,d+ *
""".replace(" ", "\t")


def bulky(megabytes, seed=1):
    """A GFA of about this size that takes little work: long segments, and nothing else."""
    generator = random.Random(seed)
    bases = "".join(generator.choices("ACGT", k=50_000))
    return "".join(f"S\ts{index}\t{bases}\n" for index in range(int(20 * megabytes)))


def lines(text):
    return sorted(text.splitlines())


def segment_names(text):
    return sorted(line.split("\t")[1] for line in text.splitlines() if line.startswith("S\t"))


def files_under(folder):
    """Every file with its content, to show that nothing changed."""
    return {path: path.read_bytes() for path in folder.rglob("*")
            if path.is_file() and path.stat().st_size > 0}
