"""Superbubbles, against their definition."""

from collections import Counter
from functools import cache

import pytest

from toy_graphs import ToyGraph, flip, load_toys, parse_walk, reverse_walk


def make_toy(seed):
    toy = ToyGraph(f"t{seed}", seed)
    if seed % 4 == 0:
        toy.add_tangle(3 + seed % 5, 4 + seed % 7)
    else:
        ends = [toy.add_segment() for _ in range(2 + seed % 2)]
        for first, last in zip(ends, ends[1:]):
            toy.add_bubbles(first, last, 3)
        if seed % 3 == 0:
            toy.connect(ends[-1], ends[0])
        toy.add_stray_links(seed % 5 // 2)
    toy.add_paths(seed % 6)
    return toy


@pytest.fixture(scope="module")
def toys(module_weft):
    graphs = [make_toy(seed) for seed in range(200)]
    load_toys(module_weft, "toys", graphs)
    return graphs


def reach(toy, start, stop):
    seen, pending = {start}, [start]
    while pending:
        step = pending.pop()
        new = set() if step == stop else set(toy.arcs[step]) - seen
        seen |= new
        pending += new
    return seen


def walks_between(toy, walk, end):
    """Every way on from `walk` to `end`, or None if one meets a cycle."""
    if walk[-1] == end:
        return [walk]
    found = []
    for step in toy.arcs[walk[-1]]:
        onward = None if step in walk else walks_between(toy, walk + (step,), end)
        if onward is None:
            return None
        found += onward
    return found


@cache
def naive_bubbles(toy):
    """By start and end, in both directions: the segments in it, and its walks."""
    bubbles = {}
    for start in toy.arcs:
        if len(toy.arcs[start]) < 2:
            continue
        closed = []
        for end in reach(toy, start, None) - {start}:
            inside = reach(toy, start, end)
            names = {name for name, _ in inside}
            if len(names) == len(inside) and inside == set(
                    map(flip, reach(toy, flip(end), flip(start)))):
                closed.append((len(names), end, names, inside))
        if closed:
            _, end, names, inside = min(closed)
            walks = walks_between(toy, (start,), end)
            if walks and len(walks) > 1 and not set(toy.arcs[end]) & (inside - {start}):
                bubbles[start, end] = names, walks
    return bubbles


def ends_of(row):
    return tuple((row[key][:-1], row[key][-1] == "-") for key in ("source", "sink"))


def passes(toy, walk):
    """Where paths follow `walk` forwards: path name, and the bases between its ends."""
    return [(f"{toy.prefix}_p{number}", toy.between(path[:at + 2]) + toy.lengths[path[0][0]]
             - toy.arcs[walk[0]][walk[1]][0])
            for number, path in enumerate(toy.paths) for at in range(len(path))
            if path[at:at + len(walk)] == walk]


def check_row(toy, row, names, walks):
    lengths = [toy.between(walk) for walk in walks]
    assert (row["segments"], row["walks"], row["shortest"], row["longest"]) == (
        len(names) - 2, len(walks), min(lengths), max(lengths))
    carriers = Counter({walk: len(passes(toy, walk) + passes(toy, reverse_walk(walk)))
                        for walk in walks})
    assert row["carriers"] == carriers.total()
    alleles = list(zip(map(parse_walk, row["allele_walks"]), row["allele_lengths"],
                       row["allele_carriers"]))
    assert sorted(alleles) == sorted((walk, toy.between(walk), carriers[walk]) for walk in walks
                                     if len(walks) <= 16 or carriers[walk])
    assert row["allele_carriers"] == sorted(row["allele_carriers"], reverse=True)
    places = {(path, *sorted((entered, entered + toy.between(walk))))
              for walk in walks for path, entered in passes(toy, walk)}
    assert (row["path"], row["start"], row["end"]) in (places if row["carriers"] else {(None,) * 3})


def test_bubbles_agree_with_the_definition(module_weft, toys):
    expected = {ends: (toy, *bubble) for toy in toys for ends, bubble in naive_bubbles(toy).items()}
    rows = module_weft("bubbles", "toys", "--walks", "--json").objects
    assert sorted(expected) == sorted(
        ends for row in rows for ends in (ends_of(row), reverse_walk(ends_of(row))))
    assert len(rows) > 150 and max(row["depth"] for row in rows) >= 1
    names = [expected[ends_of(row)][1] for row in rows]
    for index, row in enumerate(rows):
        check_row(expected[ends_of(row)][0], row, *expected[ends_of(row)][1:])
        around = sorted((len(other), number + 1) for number, other in enumerate(names)
                        if names[index] < other)
        assert (row["bubble"], row["depth"]) == (index + 1, len(around))
        assert row["parent"] == (around[0][1] if around else None)
        assert (row["parent"] or 0) < row["bubble"]


def test_a_selection_has_the_bubbles_that_lie_in_it(module_weft, toys):
    chosen = {name for toy in toys for name in toy.lengths if toy.random.random() < 0.9}
    rows = module_weft("bubbles", "toys", "--segments", ",".join(chosen), "--json").objects
    assert {ends for row in rows for ends in (ends_of(row), reverse_walk(ends_of(row)))} == {
        ends for toy in toys for ends, (names, _) in naive_bubbles(toy).items() if names <= chosen}


NESTED = "".join(f"S\t{name}\t{bases}\n" for name, bases in
                 zip("abcdefg", ["AAAA", "CC", "G", "TTT", "CC", "AAAAA", "C"])) + "".join(
    f"L\t{a}\t+\t{b}\t+\t0M\n" for a, b in ["ab", "bc", "bd", "ce", "de", "ef", "af", "fg"])


def test_coordinates_come_from_the_reference_even_if_it_is_no_carrier(weft):
    weft.load("g", "H\tVN:Z:1.1\tRS:Z:ref\n" + NESTED + "W\tx\t1\tc\t0\t16\t<f<e<d<b<a\n"
              "W\tref\t0\tc\t100\t114\t>a>b>c>e>f\n")
    assert [" ".join(row) for row in weft("bubbles", "g", "--sample", "x", "--walks").rows] == [
        "ref#0#c 104 109 1 . 0 a+ f+ 4 3 0 7 1 7,5,0 1,0,0 >a>b>d>e>f,>a>b>c>e>f,>a>f",
        "ref#0#c 106 107 2 1 1 b+ e+ 2 2 1 3 1 3,1 1,0 >b>d>e,>b>c>e"]
    [row] = weft("bubbles", "g", "--reference", "x", "--top-level", "--max-alleles", "1").rows
    assert " ".join(row) == "x#1#c 5 12 1 . 0 f- a- 4 3 0 7 2 7 1"
    assert len(weft("bubbles", "g", "--min-length", "4").rows) == 1
    assert "no path or sample" in weft("bubbles", "g", "--reference", "y", code=1).err


def test_rgfa_has_stable_coordinates(weft):
    weft.load("g", "S\ta\tAAAA\tSN:Z:chr1\tSO:i:0\tSR:i:0\nS\tb\tCC\tSN:Z:chr1\tSO:i:4\tSR:i:0\n"
              "S\tc\tGGG\tSN:Z:chr1\tSO:i:6\tSR:i:0\nS\td\tT\tSN:Z:alt\tSO:i:9\tSR:i:1\n"
              + "".join(f"L\t{a}\t+\t{b}\t+\t0M\n" for a, b in ["ab", "bc", "ad", "dc"]))
    for selection in [], ["--region", "chr1:1-9"]:
        [row] = weft("bubbles", "g", *selection, "--json").objects
        assert (row["path"], row["start"], row["end"], row["carriers"]) == ("chr1", 4, 6, 0)
        assert sorted(row["allele_lengths"]) == [1, 2]


def test_deep_nesting_and_more_walks_than_a_number_holds(weft):
    depth = 3000
    links = [(f"l{depth}", f"r{depth}")]
    for level in range(depth):
        left, right = f"l{level}", f"r{level}"
        links += [(left, f"l{level + 1}"), (f"r{level + 1}", right), (left, right)]
    for site in range(70):
        before, extra, after = f"m{site}", f"x{site}", f"m{site + 1}"
        links += [(before, after), (before, extra), (extra, after)]
    links += [("first", "m0"), ("m70", "last"), ("first", "last")]
    names = sorted({name for link in links for name in link})
    weft.load("g", "".join(f"S\t{name}\tA\n" for name in names)
              + "".join(f"L\t{a}\t+\t{b}\t+\t0M\n" for a, b in links))
    rows = {row["source"]: row for row in weft("bubbles", "g", "--json").objects}
    assert (rows["l0+"]["walks"], rows["l0+"]["longest"]) == (depth + 1, 2 * depth)
    assert rows[f"l{depth - 1}+"]["depth"] == depth - 1
    assert rows["first+"]["walks"] == 2**63 - 1
