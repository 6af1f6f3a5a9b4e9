"""Graphs that can be told apart by any of their lines, for tests of atomic changes."""

import random


def numbered_graph(number, segments=300):
    """A chain of bubbles with three walks. Every line carries the tag vn:i:NUMBER."""
    generator = random.Random(number)
    bases = ["".join(generator.choices("ACGT", k=generator.randint(1, 40)))
             for _ in range(3 * (segments // 3) + 1)]
    lines = ["H\tVN:Z:1.1"] + [f"S\t{n}\t{text}" for n, text in enumerate(bases, start=1)]
    flanks = range(1, len(bases), 3)
    lines += [f"L\t{a}\t+\t{b}\t+\t0M" for flank in flanks for allele in (flank + 1, flank + 2)
              for a, b in ((flank, allele), (allele, flank + 3))]
    for sample in "ABC":
        steps = [n for flank in flanks for n in (flank, flank + generator.randint(1, 2))]
        length = sum(len(bases[n - 1]) for n in steps)
        lines.append(f"W\t{sample}\t1\tchr\t0\t{length}\t" + "".join(f">{n}" for n in steps))
    return "".join(f"{line}\tvn:i:{number}\n" for line in lines)


def lines_of(text):
    return sorted(text.splitlines())


def stored_lines(weft, graph):
    """The graph's sorted lines, or None if there is no such graph. Any other failure is raised."""
    outcome = weft("export", graph, code=None)
    if outcome.code != 0:
        assert outcome.code == 1 and "no graph" in outcome.err and not outcome.out, outcome.err
        return None
    return lines_of(outcome.out)
