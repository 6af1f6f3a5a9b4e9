"""The commands constraints and check."""

import itertools
import random
from collections import defaultdict

import pytest

MATES = "opposite distance 0 0 (1000,5000)"


def contig(name, number, length, pieces=None, extra=""):
    """A GAF 1999 contig. A piece is an id, a 0-based start, a length and whether it is reversed."""
    body = f"<sequence>\n{'a' * length}\n</sequence>\n"
    if pieces is not None:
        ranges = [(piece, *(start + 1, start + size)[::-1 if reverse else 1])
                  for piece, start, size, reverse in pieces]
        body = "<layout>\n" + "".join("%d(%d,%d)\n" % each for each in ranges) + "</layout>\n"
    return f"<contig> {name} {number} {length} {length}\n{body}{extra}</contig>\n"


def relation(name, number, items):
    return f"<relation> {name} {number}\n{items}\n</relation>\n"


@pytest.fixture
def assembly(weft):
    """Reads a and b are mates in two contigs of one scaffold; c is with a, and d is nowhere."""
    weft.load("g", "".join(contig(name, number, 500) for number, name in enumerate("abcd"))
              + contig("left", 4, 1000, [(0, 0, 500, False), (2, 500, 500, False)])
              + contig("right", 5, 600, [(1, 0, 500, False)])
              + contig("scaffold", 6, 3000, [(4, 0, 1000, False), (5, 2400, 600, True)])
              + relation("Mates", 0, MATES) + relation("Touch", 1, "overlap")
              + "<constraint> 0 1 0 must\n<constraint> 0 2 1 may\n<constraint> 3 1 0 must\n")
    return weft


def test_constraints_are_listed_by_segment_and_relation(assembly):
    def numbers(*flags):
        return [row[4] for row in assembly("constraints", "g", *flags).rows]

    assert assembly("constraints", "g").rows[0] == ["a", "b", "Mates", "must", "0", ".", MATES]
    assert numbers() == ["0", "1", "2"]
    assert numbers("--segment", "b") == numbers("--relation", "Mates") == ["0", "2"]
    assert numbers("--segment", "c,d", "--relation", "Touch") == ["1"]
    assert "Mates" in assembly("constraints", "g", "--relation", "mate", code=1).err
    assert "zz" in assembly("constraints", "g", "--segment", "zz", code=1).err


def test_each_layout_that_places_both_ends_gives_a_verdict(assembly):
    assert assembly("check", "g").rows == [
        ["a", "b", "Mates", "must", "scaffold", "satisfied", "opposite strands, distance 3000"],
        ["a", "c", "Touch", "may", "left", "violated", "overlap 0; fails overlap"],
        ["a", "c", "Touch", "may", "scaffold", "violated", "overlap 0; fails overlap"],
        ["d", "b", "Mates", "must", ".", "undetermined", "no layout places the first"]]


def test_check_filters_its_rows(assembly):
    def rows(*flags):
        return [(row[1], row[4]) for row in assembly("check", "g", *flags).rows]

    assert rows("--violated") == [("c", "left"), ("c", "scaffold")]
    assert rows("--layout", "scaffold") == [("b", "scaffold"), ("c", "scaffold")]
    assert rows("--relation", "Mates", "--segment", "a") == [("b", "scaffold")]
    assert "scaffold" in assembly("check", "g", "--layout", "scafold", code=1).err
    assert "nothing is placed" in assembly("check", "g", "--layout", "a", code=1).err
    for sizes in ("5000", "9-1", "a-b"):
        assembly("check", "g", "--insert", sizes, code=2)


def test_a_violated_must_gives_exit_code_3_and_anchors_count_clipped_bases(any_weft):
    any_weft.load("g", contig("a", 0, 100, extra="<clip> 31 100\n") + contig("b", 1, 50)
                  + contig("asm", 2, 980, [(0, 0, 70, False), (1, 930, 50, True)])
                  + relation("Near", 0, "distance 0 0 (0,1000)") + "<constraint> 0 1 0 must\n")
    [row] = any_weft("check", "g", "--json", code=3).objects
    assert (row["verdict"], row["failed_item"], row["measured"]) == (
        "violated", "distance 0 0 (0,1000)", 1010)


def test_gaps_are_checked_against_paths(weft):
    weft.load("g", "S\ta\tAAAA\nS\tb\tCCC\nS\tfill\tGGGGGGGGGG\nJ\ta\t+\tb\t-\t10\n"
                   "L\ta\t+\tfill\t+\t0M\nL\tfill\t+\tb\t-\t0M\nL\tfill\t+\tb\t+\t0M\n"
                   "P\tjump\ta+;b-\t.\nP\tstated\ta+;b-\t25J\nP\tfilled\tb+,fill-,a-\t*\n"
                   "P\tinverted\ta+,fill+,b+\t*\nP\thalf\ta+\t*\n")
    assert [row[2:] for row in weft("check", "g").rows] == [
        ["gap", "may", "jump", "satisfied", "distance 10"],
        ["gap", "may", "stated", "violated", "distance 25; fails distance(10,10)"],
        ["gap", "may", "filled", "satisfied", "distance 10"],
        ["gap", "may", "inverted", "violated", "distance 10; fails orientation"]]


def test_a_gaps_variance_gives_its_tolerance(weft):
    weft.load("g", "H\tVN:Z:2.0\nS\ta\t4\t*\nS\tb\t4\t*\nS\tx\t70\t*\nG\t*\ta+\tb+\t50\t100\n"
                   "E\t*\ta+\tx+\t4$\t4$\t0\t0\t*\nE\t*\tx+\tb+\t70$\t70$\t0\t0\t*\n"
                   "O\tp\ta+ x+ b+\n")
    assert weft("check", "g").rows[0][5] == "satisfied"
    assert weft("check", "g", "--gap-deviations", "1.5").rows[0][5:] == [
        "violated", "distance 70; fails distance(35,65)"]


def test_solid_mates_get_all_ten_categories(weft):
    places = {"AAA": (3500, "+"), "AAB": (4900, "+"), "AAC": (1, "+"), "BAA": (3500, "-"),
              "BAB": (5100, "-"), "BAC": (9000, "-"), "ABA": (6500, "+"), "ABB": (5100, "+"),
              "ABC": (9000, "+"), "C**": (3500, "+")}
    text = ""
    for bead, (category, (start, strand)) in enumerate(places.items()):
        index = 2 if category == "C**" else 1
        text += f"{bead}_1_1_F3\tsolid\tread\t5000\t5003\t.\t+\t.\tg=A000\n"
        text += f"{bead}_1_1_R3\tsolid\tread\t{start}\t{start + 3}\t.\t{strand}\t.\t"
        text += f"g=A000;i={index}\n"
    weft.load("g", text)
    rows = weft("check", "g", "--insert", "1k-2k", "--json").objects
    assert [row["category"] for row in rows] == list(places)
    assert [row["verdict"] for row in rows] == ["satisfied"] + ["violated"] * 9
    assert rows[0]["detail"] == "AAA, insert 1504"
    assert weft("check", "g").rows[0][5] == "undetermined"


# The naive model: a placed read is the list of the layout's positions of its bases, first to last.

def random_item(rng):
    """An item's text, and a test of two placed reads."""
    low = rng.randint(0, 6)
    bounds = range(low, low + rng.randint(1, 25))
    bounds_text = f"({bounds[0]},{bounds[-1]})"
    x, y = rng.randint(-5, 9), rng.randint(-5, 9)

    def direction(read):
        return read[1] - read[0]

    def anchor(read, offset):
        return read[0] + 0.5 + (offset - 0.5) * direction(read)

    def overhang(read, other, along):
        ordered = sorted(read, key=lambda position: position * direction(along))
        return len(list(itertools.takewhile(lambda position: position not in other, ordered)))

    text, test = rng.choice([
        ("same", lambda a, b: direction(a) == direction(b)),
        ("opposite", lambda a, b: direction(a) != direction(b)),
        ("no_overlap", lambda a, b: not set(a) & set(b)),
        (f"distance {x} {y} {bounds_text}",
         lambda a, b: abs(anchor(a, x) - anchor(b, y)) in bounds),
        ("overlap", lambda a, b: True),
        ("overlap proper", lambda a, b: set(a) - set(b) and set(b) - set(a)),
        ("overlap contains", lambda a, b: set(b) <= set(a)),
        (f"overlap Aoffset{bounds_text}", lambda a, b: overhang(a, b, a) in bounds),
        (f"overlap Boffset{bounds_text}", lambda a, b: overhang(b, a, a) in bounds),
        (f"overlap offset{bounds_text}",
         lambda a, b: overhang(a, b, a) + overhang(b, a, a) in bounds),
        (f"overlap overlap{bounds_text}", lambda a, b: len(set(a) & set(b)) in bounds),
    ])
    if not text.startswith("overlap"):
        return text, test
    if rng.random() < 0.5:
        return text, lambda a, b: set(a) & set(b) and test(a, b)
    return "overlap reversed" + text[7:], lambda a, b: set(a) & set(b) and test(b, a)


def random_path(rng, lengths, links):
    """A P line's steps, with repeats, inversions and jumps, and where each step lies."""
    steps, pieces, end, last = "", [], 0, None
    for _ in range(8):
        number, sign = rng.randrange(len(lengths)), rng.choice("+-")
        if last:
            flip = {"+": "-", "-": "+"}
            key = min((*last, number, sign), (number, flip[sign], last[0], flip[last[1]]))
            distance = links.setdefault(key, rng.randint(-2, 3))
            steps += ";" if distance > 0 else ","
            end += distance
        steps += f"s{number}{sign}"
        pieces.append((number, end, lengths[number], sign == "-"))
        end += lengths[number]
        last = number, sign
    return steps, pieces


def flatten(pieces, layouts):
    """Each copy of each segment, at any depth."""
    copies = defaultdict(list)
    for number, start, length, reverse in pieces:
        positions = list(range(start, start + length))[::-1 if reverse else 1]
        copies[number].append(positions)
        for inner, places in flatten(layouts.get(number, []), layouts).items():
            copies[inner] += [[positions[at] for at in place] for place in places]
    return copies


def random_constraints(rng, reads):
    """The GAF text, and each constraint's ends and tests."""
    text, constraints = "", []
    for number in range(150):
        items = [random_item(rng) for _ in range(rng.choice([1, 1, 2]))]
        if len(items) == 2 and all(item[0].startswith("overlap") for item in items):
            items.pop()
        first, second = rng.sample(range(reads), 2)
        text += relation(f"R{number}", number, " ".join(item for item, _ in items))
        text += f"<constraint> {first} {second} {number} may\n"
        constraints.append((first, second, [test for _, test in items]))
    return text, constraints


@pytest.mark.parametrize("seed", range(4))
def test_check_agrees_with_a_naive_model_on_nested_layouts_and_paths(weft, seed):
    rng = random.Random(seed)
    reads = 8
    lengths = [rng.randint(3, 10) for _ in range(reads)]
    layouts = {}
    for length in (14, 16, 18, 30, 45):
        chosen = [rng.randrange(len(lengths)) for _ in range(5)]
        layouts[len(lengths)] = [
            (number, rng.randint(0, length - lengths[number]), lengths[number], rng.random() < 0.5)
            for number in chosen]
        lengths.append(length)
    links = {}
    paths = {f"p{number}": random_path(rng, lengths, links) for number in range(3)}
    text, constraints = random_constraints(rng, reads)
    gaf = "".join(contig(f"s{number}", number, length, layouts.get(number))
                  for number, length in enumerate(lengths))
    gfa = "".join(f"J\ts{a}\t{x}\ts{b}\t{y}\t{distance}\n" if distance > 0 else
                  f"L\ts{a}\t{x}\ts{b}\t{y}\t{-distance}M\n"
                  for (a, x, b, y), distance in links.items())
    gfa += "".join(f"P\t{name}\t{steps}\t*\n" for name, (steps, _) in paths.items())
    weft("import", "g", weft.write("a.gaf", gaf + text), weft.write("b.gfa", gfa))

    axes = {f"s{number}": flatten(pieces, layouts) for number, pieces in layouts.items()}
    axes |= {name: flatten(pieces, layouts) for name, (_, pieces) in paths.items()}
    expected = {}
    for number, (first, second, tests) in enumerate(constraints):
        verdicts = {
            name: any(all(test(a, b) for test in tests) for a in on[first] for b in on[second])
            for name, on in axes.items() if on[first] and on[second]}
        expected |= {(f"R{number}", name): "satisfied" if holds else "violated"
                     for name, holds in verdicts.items()} or {(f"R{number}", "."): "undetermined"}

    def verdicts_of(*flags):
        return {(row[2], row[4]): row[5] for row in weft("check", "g", *flags).rows
                if row[2] != "gap"}

    assert verdicts_of() == expected
    assert {"satisfied", "violated"} <= set(expected.values())
    assert verdicts_of("--layout", "p0", "--layout", "s12") == {
        key: verdict for key, verdict in expected.items() if key[1] in ("p0", "s12")}
