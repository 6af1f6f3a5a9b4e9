"""A naive reader of GFA 1 that shares nothing with Weft, and random graphs for it to judge."""

import random
import re

FLIP = {"+": "-", "-": "+"}
COMPLEMENTS = str.maketrans("ACGTacgt", "TGCAtgca")


def reverse_complement(bases):
    return bases.translate(COMPLEMENTS)[::-1]


def flipped(step):
    return step[:-1] + FLIP[step[-1]]


def runs_of(cigar):
    return tuple((int(n), op) for n, op in re.findall(r"(\d+)(\D)", cigar) if int(n))


def from_other_strand(link):
    first, second, runs = link
    swapped = tuple((n, {"I": "D", "D": "I"}.get(op, op)) for n, op in reversed(runs))
    return flipped(second), flipped(first), swapped


class PlainGfa:
    """`links` and `gaps` are sorted lists, each entry as seen from the strand that sorts first."""

    def __init__(self, text):
        self.segments, self.links, self.gaps, self.paths = {}, [], [], {}
        self.overlaps, self.distances = {}, {}
        for line in text.splitlines():
            code, *fields = line.split("\t")
            if code == "S":
                self.segments[fields[0]] = fields[1]
            elif code == "L":
                self.add_link(fields[0] + fields[1], fields[2] + fields[3], runs_of(fields[4]))
            elif code == "J":
                self.add_gap(fields[0] + fields[1], fields[2] + fields[3], fields[4])
            elif code == "P":
                self.paths[fields[0]] = re.split(r"(?<=[+-])([,;])", fields[1])
            elif code == "W":
                self.add_walk(*fields[:6])
        self.links.sort()
        self.gaps.sort()

    def add_link(self, *link):
        both = (link, from_other_strand(link))
        self.links.append(min(both))
        for first, second, runs in both:
            self.overlaps.setdefault((first, second), sum(n for n, op in runs if op != "D"))

    def add_gap(self, first, second, distance):
        both = ((first, second), (flipped(second), flipped(first)))
        self.gaps.append((*min(both), distance))
        self.distances.update(dict.fromkeys(both, 0 if distance == "*" else int(distance)))

    def add_walk(self, sample, haplotype, contig, start, end, walk):
        name = f"{sample}#{haplotype}#{contig}" + (f":{start}-{end}" if start != "0" else "")
        steps = [step[1:] + "-+"[step[0] == ">"] for step in re.findall(r"[<>][^<>]+", walk)]
        self.paths[name] = re.split("(,)", ",".join(steps))

    def bases(self, step):
        forward = self.segments[step[:-1]]
        return forward if step[-1] == "+" else reverse_complement(forward)

    def spell(self, parts):
        pieces = [self.bases(parts[0])]
        for before, separator, step in zip(parts[::2], parts[1::2], parts[2::2]):
            if separator == ";":
                pieces.append("N" * self.distances[before, step] + self.bases(step))
            else:
                pieces.append(self.bases(step)[self.overlaps[before, step]:])
        return "".join(pieces)

    def spelled(self):
        return {name: self.spell(parts) for name, parts in self.paths.items()}


def random_gfa(seed, jumps=False):
    """Overlaps with and without indels, reverse steps, loops, hairpins and repeated visits."""
    rng = random.Random(seed)
    names = [f"s{number}" for number in range(14)]
    lines = [f"S\t{name}\t{''.join(rng.choices('ACGT', k=rng.randint(7, 20)))}" for name in names]
    joins = {}
    for number in range(8):
        steps = [name + rng.choice("+-") for name in rng.sample(names, 2)]
        steps += [rng.choice(names + [steps[1][:-1]] * 4) + rng.choice("+-")
                  for _ in range(rng.randrange(8))]
        text = steps[0]
        for first, second in zip(steps, steps[1:]):
            if (first, second) not in joins:
                jump = jumps and rng.random() < 0.2
                size = rng.choice(["0M", "1M", "3M", "5M", "2M1I2M", "1M2D3M"])
                if first == flipped(second):
                    size = "2M"  # A hairpin is its own reverse, so its alignment must be too.
                lines.append("\t".join(["J" if jump else "L", first[:-1], first[-1], second[:-1],
                                        second[-1], str(rng.randrange(9)) if jump else size]))
                joins[first, second] = joins[flipped(second), flipped(first)] = ",;"[jump]
            text += joins[first, second] + second
        lines.append(f"P\tpath{number}\t{text}\t*")
    return "\n".join(lines) + "\n"
