"""Small random graphs with cycles, inversions, overlaps and gaps, held naively.

A step is a pair (name, reverse). Many graphs go into one GFA file, each under its own prefix.
"""

import random
import re


def flip(step):
    return step[0], not step[1]


def reverse_walk(walk):
    return tuple(flip(step) for step in reversed(walk))


def strand(step):
    return "-" if step[1] else "+"


def step_text(step):
    return step[0] + strand(step)


def parse_walk(text):
    return tuple((name, sign == "<") for sign, name in re.findall("([<>])([^<>]+)", text))


class ToyGraph:
    def __init__(self, prefix, seed):
        self.prefix = prefix
        self.random = random.Random(seed)
        self.lengths = {}
        self.arcs = {}  # By step: the distance to each next step, and whether it is over a gap.
        self.links = []
        self.paths = []

    def add_segment(self):
        name = f"{self.prefix}_{len(self.lengths)}"
        self.lengths[name] = self.random.randint(3, 9)
        self.arcs[name, False], self.arcs[name, True] = {}, {}
        return name, self.random.random() < 0.3

    def connect(self, first, second):
        if second in self.arcs[first]:
            return
        gap = self.random.random() < 0.15
        distance = self.random.randint(-1, 6) if gap else -self.random.choice([0, 0, 1, 2])
        self.arcs[first][second] = self.arcs[flip(second)][flip(first)] = distance, gap
        ends = f"{first[0]}\t{strand(first)}\t{second[0]}\t{strand(second)}"
        self.links.append(f"J\t{ends}\t{distance}" if gap else f"L\t{ends}\t{-distance}M")

    def add_tangle(self, segments, links):
        for _ in range(segments):
            self.add_segment()
        self.add_stray_links(links)
        return self

    def add_stray_links(self, count):
        for _ in range(count):
            self.connect(self.random.choice(list(self.arcs)), self.random.choice(list(self.arcs)))

    def add_bubbles(self, first, last, depth):
        """Joins two steps by nested choices, sometimes with a link across them."""
        choice = self.random.random()
        if depth == 0 or choice < 0.15:
            self.connect(first, last)
            return
        middle = self.add_segment()
        self.add_bubbles(first, middle, depth - 1)
        self.add_bubbles(middle, last, depth - 1)
        if choice < 0.45:
            self.add_bubbles(first, last, depth - 1)
        elif choice < 0.55:
            other = self.add_segment()
            for pair in (first, other), (other, middle), (other, last):
                self.connect(*pair)

    def add_paths(self, count):
        for _ in range(count):
            walk = [self.random.choice(list(self.arcs))]
            while len(walk) < 25 and self.arcs[walk[-1]]:
                walk.append(self.random.choice(list(self.arcs[walk[-1]])))
            self.paths.append(tuple(walk))

    def between(self, walk):
        """The bases between the first step and the last."""
        return (sum(self.arcs[a][b][0] for a, b in zip(walk, walk[1:]))
                + sum(self.lengths[name] for name, _ in walk[1:-1]))

    def lines(self):
        yield from (f"S\t{name}\t{'A' * length}" for name, length in self.lengths.items())
        yield from self.links
        for number, walk in enumerate(self.paths):
            steps = step_text(walk[0]) + "".join(
                (";" if self.arcs[a][b][1] else ",") + step_text(b) for a, b in zip(walk, walk[1:]))
            yield f"P\t{self.prefix}_p{number}\t{steps}\t*"


def load_toys(weft, name, toys):
    lines = [line for toy in toys for line in toy.lines()]
    random.Random(0).shuffle(lines)
    weft.load(name, "H\tVN:Z:1.2\n" + "\n".join(lines) + "\n", "--tile-segments", "4")
