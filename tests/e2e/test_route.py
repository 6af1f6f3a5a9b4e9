"""Routes, against a plain enumeration of walks."""

import pytest

from toy_graphs import ToyGraph, flip, load_toys, parse_walk, step_text

FARTHEST = 24


@pytest.fixture(scope="module")
def toys(module_weft):
    graphs = [ToyGraph(f"t{seed}", seed).add_tangle(4 + seed % 4, 5 + seed % 6)
              for seed in range(120)]
    load_toys(module_weft, "toys", graphs)
    return graphs


@pytest.fixture(autouse=True)
def same_picks_in_any_order(request, toys):
    for toy in toys:
        toy.random.seed(toy.prefix + request.node.name)


def pick(toy):
    """A segment with or without a strand: as written, and the steps that it means."""
    step = toy.random.choice(list(toy.arcs))
    if toy.random.random() < 0.5:
        return step_text(step), {step}
    return step[0], {(step[0], False), (step[0], True)}


def naive_routes(toy, starts, goals, via=(), avoid=frozenset(), farthest=FARTHEST):
    """Every walk up to a distance, as distance, steps and walk."""
    found, walks = [], [(start,) for start in starts - avoid]
    while walks:
        walks = [walk + (step,) for walk in walks for step in toy.arcs[walk[-1]]
                 if step not in avoid and toy.between(walk + (step,)) <= farthest]
        found += [(toy.between(walk), len(walk), walk) for walk in walks
                  if walk[-1] in goals and all(steps & set(walk) for steps in via)]
    return sorted(found)


def check(rows, expected, limit):
    found = [(int(distance), len(parse_walk(walk)), parse_walk(walk)) for distance, walk in rows]
    found = [route for route in found if route[0] <= FARTHEST]
    assert [route[:2] for route in found] == [route[:2] for route in expected[:limit]]
    assert len(set(found)) == len(found) and set(found) <= set(expected)


@pytest.mark.parametrize("least, bounded, limit", [
    (None, False, 1), (None, False, 5), (11, False, 3), (-1, True, 100_000), (15, True, 100_000),
    (FARTHEST, True, 2)])
def test_routes_agree_with_enumeration(module_weft, toys, least, bounded, limit):
    ends = [(pick(toy), pick(toy)) for toy in toys]
    flags = [f"--limit={limit}"] + [f"--min={least}"] * (least is not None)
    rows = module_weft("route", "toys", *(text for pair in ends for text, _ in pair), *flags,
                       *[f"--max={FARTHEST}"] * bounded).rows
    assert len(rows) > 10
    assert not bounded or max(int(row[0]) for row in rows) <= FARTHEST
    for toy, ((_, starts), (_, goals)) in zip(toys, ends):
        check([row for row in rows if row[1][1:].startswith(toy.prefix + "_")],
              [route for route in naive_routes(toy, starts, goals)
               if least is None or route[0] >= least], limit)


def test_via_and_avoid_agree_with_enumeration(module_weft, toys):
    answered = 0
    for toy in toys * 2:
        first, last, avoid, *via = (pick(toy) for _ in range(4 + toy.random.randrange(2)))
        expected = naive_routes(toy, first[1], last[1], [steps for _, steps in via], avoid[1])
        # Most random requests have no answer, and a few of those are enough.
        if expected or toy.random.random() < 0.05:
            flags = ["--limit=4", f"--avoid={avoid[0]}", *(f"--via={text}" for text, _ in via)]
            check(module_weft("route", "toys", first[0], last[0], *flags).rows, expected, 4)
        answered += bool(expected)
    assert answered >= 4


def gfa(lengths, links):
    return ("".join(f"S\t{name}\t*\tLN:i:{length}\n" for name, length in lengths.items())
            + "".join(f"L\t{a}\t+\t{b}\t+\t{overlap}\n" for a, b, overlap in links))


def test_an_overlap_with_an_indel_counts_on_the_later_segment(weft):
    weft.load("g", gfa({"a": 10, "b": 10, "c": 10}, [("a", "b", "2M3D1M"), ("b", "c", "0M")]))
    assert weft("route", "g", "a", "c", "c", "a").rows == [["7", ">a>b>c"], ["4", "<c<b<a"]]
    assert weft("route", "g", "a", "b").rows == [["-3", ">a>b"]]


def test_loops_without_bases_come_in_order_of_steps(weft):
    weft.load("g", gfa({"a": 5, "z": 0, "b": 5}, [(a, b, "0M") for a, b in ["az", "zz", "zb"]]))
    assert weft("route", "g", "a", "b", "--limit", "3").rows == [
        ["0", ">a" + ">z" * loops + ">b"] for loops in (1, 2, 3)]


def test_equal_walks_do_not_multiply_the_work(weft):
    sites = range(60)
    links = [link for n in sites for allele in (f"x{n}", f"y{n}")
             for link in [(f"m{n}", allele, "0M"), (allele, f"m{n + 1}", "0M")]]
    weft.load("g", gfa({name: 1 for link in links for name in link[:2]}, links))
    rows = weft("route", "g", "m0", "m60", "--limit", "20", "--budget", "3000").rows
    assert {row[0] for row in rows} == {"119"} and len({row[1] for row in rows}) == 20
    assert weft("route", "g", "m0", "m60", "--min", "120", "--budget", "3000").rows == []


def test_a_spent_budget_does_not_pass_for_no_route(any_weft):
    any_weft.load("g", gfa({"a": 5, "r": 2, "b": 5, "c": 1},
                           [(a, b, "0M") for a, b in ["ar", "rr", "rb"]]))
    none = any_weft("route", "g", "a", "c")
    assert none.rows == [] and "no route from a to c" in none.err
    assert any_weft("route", "g", "a", "b", "--min", "7", "--max", "7").rows == []
    spent = any_weft("route", "g", "a", "b", "--min", "1M", "--budget", "500", code=1)
    assert "budget of 500" in spent.err and "no route" not in spent.err
    partial = any_weft("route", "g", "a", "b", "--limit", "1000", "--budget", "100", code=1)
    assert partial.rows[:2] == [["2", ">a>r>b"], ["4", ">a>r>r>b"]]


def test_the_server_limits_searches(start_server):
    weft = start_server("--max-search-states", "50").weft
    weft.load("g", gfa({"r": 2}, [("r", "r", "0M")]))
    assert "--max-search-states" in weft("route", "g", "r", "r", "--min", "1M", "--budget", "1G",
                                         code=1).err


def test_wrong_requests(weft):
    weft.load("g", gfa({"a": 5}, []))
    assert "FROM and TO" in weft("route", "g", "a", code=2).err
    assert "above --max" in weft("route", "g", "a", "a", "--min=2", "--max=1", code=2).err
    assert "with --constraint" in weft("route", "g", "a", "a", "--insert", "1-5", code=2).err
    assert "1 or more" in weft("route", "g", "a", "a", "--limit", "0", code=2).err
    assert "numbered from 0" in weft("route", "g", "--constraint", "0", code=1).err


class Assembly:
    """Toy graphs as GAF 1999: every link overlaps by two bases, and each contig has a read."""

    def __init__(self, toys):
        self.lines, self.ids, self.places = [], {}, {}
        for toy in toys:
            for name, length in toy.lengths.items():
                begin, reverse = toy.random.randrange(length - 1), toy.random.random() < 0.5
                self.places[name] = name, 0, length, False
                self.places[f"{name}r"] = name, begin, begin + 2, reverse
                self.add_contig(f"{name}r", 2, "")
                ends = (begin + 2, begin + 1) if reverse else (begin + 1, begin + 2)
                self.add_contig(name, length, "<layout>\n%d(%d,%d)\n</layout>\n" % (
                    self.ids[f"{name}r"], *ends))
            for first, nexts in toy.arcs.items():
                for second in nexts:
                    nexts[second] = -2, False
                    self.lines.append(f"<overlap> {len(self.lines)}\n<spec> {self.end(toy, first)} "
                                      f"{self.end(toy, flip(second), True)}\n</overlap>")

    def add_contig(self, name, length, layout):
        self.ids[name] = len(self.ids)
        self.lines.append(f"<contig> {name} {self.ids[name]} {length} {length}\n"
                          f"<sequence>\n{'A' * length}\n</sequence>\n{layout}</contig>")

    def end(self, toy, step, inward=False):
        """The last two bases of a step."""
        length = toy.lengths[step[0]]
        bases = (2, 1) if step[1] else (length - 1, length)
        return "%d(%d,%d)" % (self.ids[step[0]], *(reversed(bases) if inward else bases))

    def position(self, toy, name, step, offset):
        """Where a read or contig lies if its contig is a step at `offset`."""
        host, begin, end, reverse = self.places[name]
        if step[1]:
            begin, end = toy.lengths[host] - end, toy.lengths[host] - begin
        return offset + begin, offset + end, reverse != step[1]


def holds(item, a, b):
    word, *numbers = item
    if word == "distance":
        points = [end - anchor if reverse else begin + anchor
                  for (begin, end, reverse), anchor in zip((a, b), numbers)]
        return numbers[2] <= abs(points[0] - points[1]) <= numbers[3]
    overlap = min(a[1], b[1]) > max(a[0], b[0])
    return {"same": a[2] == b[2], "opposite": a[2] != b[2], "overlap": overlap,
            "no_overlap": not overlap}[word]


def test_constraint_routes_agree_with_enumeration(weft):
    graphs = [ToyGraph(f"c{seed}", seed).add_tangle(4, 6) for seed in range(120)]
    assembly, expected = Assembly(graphs), set()
    for number, toy in enumerate(graphs):
        pair = [name + toy.random.choice(["", "r"])
                for name in toy.random.sample(sorted(toy.lengths), 2)]
        least = toy.random.randrange(12)
        items = [(toy.random.choice(["same", "opposite", "no_overlap", "overlap"]),),
                 ("distance", toy.random.randint(-20, 20), toy.random.randint(-3, 3), least,
                  least + 6)][:1 + (number % 4 > 0)]
        text = " ".join("%s %d %d (%d,%d)" % item if item[1:] else item[0] for item in items)
        assembly.lines += [f"<relation> {number}\n{text}\n</relation>",
                           f"<constraint> {assembly.ids[pair[0]]} {assembly.ids[pair[1]]} {number}"]
        starts, goals = ({(assembly.places[name][0], side) for side in (False, True)}
                         for name in pair)
        for distance, _, walk in naive_routes(toy, starts, goals, farthest=8):
            a = assembly.position(toy, pair[0], walk[0], -toy.lengths[walk[0][0]])
            b = assembly.position(toy, pair[1], walk[-1], distance)
            if all(holds(item, a, b) for item in items):
                expected.add((distance, walk, number))
    weft.load("g", "\n".join(assembly.lines) + "\n")
    rows = weft("route", "g", "--max=8", "--limit=100000",
                *(f"--constraint={number}" for number in range(len(graphs)))).rows
    found = [(int(distance), parse_walk(walk), int(number)) for distance, walk, number in rows]
    assert sorted(found) == sorted(expected)
    assert len({number for _, _, number in expected}) > 15


def test_a_read_pair_counts_the_copies_of_a_repeat(weft):
    weft.write("1.fq", "@p/1\nACGTA\n+\nIIIII\n")
    weft.write("2.fq", "@p/2\nTTTTT\n+\nIIIII\n")
    weft("import", "g", "1.fq", "2.fq", "--paired")
    [pair] = weft("get", "g", "constraints", "--json").objects
    a, b = pair["first"], pair["second"]
    weft.load("g", f"S\tr\t{'C' * 100}\nL\t{a}\t+\tr\t+\t0M\nL\tr\t+\tr\t+\t0M\n"
              f"L\tr\t+\t{b}\t-\t0M\nL\tr\t+\t{b}\t+\t0M\n", "--append")
    assert weft("route", "g", "--constraint", "0", "--insert", "211-310", "--limit", "9").rows == [
        ["300", f">{a}>r>r>r<{b}", "0"]]
    unbounded = weft("route", "g", "--constraint", "0")
    assert unbounded.rows == [["100", f">{a}>r<{b}", "0"]] and "--insert" in unbounded.err
