"""stats, get, neighbors and components."""

import pytest

from harness import DATA
from toy_graphs import ToyGraph, load_toys, step_text, strand


def tabs(text):
    return "".join("\t".join(line.split()) + "\n" for line in text.strip().splitlines())


@pytest.fixture(scope="module")
def toys(module_weft):
    graphs = [ToyGraph(f"t{seed}", seed).add_tangle(1 + seed % 9, seed % 11) for seed in range(80)]
    load_toys(module_weft, "toys", graphs)
    return graphs


def naive_components(toys, with_gaps=True):
    """Each as its segments, bases and dead ends."""
    found = []
    for toy in toys:
        def onward(step):
            return [to for to, (_, gap) in toy.arcs[step].items() if with_gaps or not gap]
        sets = {name: frozenset([name]) for name in toy.lengths}
        for step in toy.arcs:
            for to in onward(step):
                joined = sets[step[0]] | sets[to[0]]
                sets.update(dict.fromkeys(joined, joined))
        found += [(names, sum(toy.lengths[name] for name in names),
                   sum(step[0] in names and not onward(step) for step in toy.arcs))
                  for names in set(sets.values())]
    return found


def test_stats_agree_with_naive_counts(module_weft, toys):
    [stats] = module_weft("stats", "toys", "--json").objects
    lengths = sorted((length for toy in toys for length in toy.lengths.values()), reverse=True)
    links = [line[0] for toy in toys for line in toy.links]
    components = naive_components(toys)
    expected = {
        "segments": len(lengths), "edges": links.count("L"), "gaps": links.count("J"),
        "bases": sum(lengths), "shortest_segment": lengths[-1], "longest_segment": lengths[0],
        "n50": next(length for index, length in enumerate(lengths)
                    if 2 * sum(lengths[:index + 1]) >= sum(lengths)),
        "components": len(components), "dead_ends": sum(dead for _, _, dead in components),
        "largest_component_bases": max(bases for _, bases, _ in components),
        "stored_bytes": sum(file.stat().st_size
                            for file in (module_weft.cwd / "store/graphs/toys").glob("*/*")),
    }
    assert {key: stats[key] for key in expected} == expected
    assert dict(module_weft("stats", "toys").rows)["bases"] == str(sum(lengths))
    assert module_weft("stats", "toys", "--counts-only", "--json").objects[0]["n50"] is None


@pytest.mark.parametrize("lengths, n50", [([5, 3, 2], 5), ([5, 3, 3], 3), ([0], 0)])
def test_n50_at_its_boundary(weft, lengths, n50):
    weft.load("g", "".join(f"S\ts{i}\t*\tLN:i:{length}\n" for i, length in enumerate(lengths)))
    assert weft("stats", "g", "--json").objects[0]["n50"] == n50


@pytest.mark.parametrize("flags", [[], ["--ignore-gaps"]])
def test_components_agree_with_naive_ones(module_weft, toys, flags):
    members = {}
    for number, name in module_weft("components", "toys", "--members", *flags).rows:
        members.setdefault(int(number), set()).add(name)
    rows = module_weft("components", "toys", "--json", *flags).objects
    assert ({(frozenset(members[row["component"]]), row["bases"], row["dead_ends"]) for row in rows}
            == set(naive_components(toys, with_gaps=not flags)))
    assert [row["segments"] for row in rows] == [len(members[n + 1]) for n in range(len(rows))]
    assert [row["bases"] for row in rows] == sorted((row["bases"] for row in rows), reverse=True)


def test_components_of_a_selection(weft):
    weft.load("g", tabs("S a AAA \n S b C \n S c GG \n L a + b + 0M \n L b + c + 0M"))
    assert weft("components", "g", "--segments", "a,c").rows == [
        ["1", "1", "3", "1", "a"], ["2", "1", "2", "1", "c"]]


def test_neighbors_agree_with_naive_ones(module_weft, toys):
    expected = sorted(
        (step[0], strand(step), "start" if step[1] else "end", to[0], strand(to),
         "gap" if gap else "dovetail", distance, toy.lengths[to[0]])
        for toy in toys for step in toy.arcs for to, (distance, gap) in toy.arcs[step].items())
    names = [name for toy in toys for name in toy.lengths]
    for asked in names, [step_text(step) for toy in toys for step in toy.arcs]:
        assert expected == sorted(
            (*list(row.values())[:6], row["distance"] if row["kind"] == "gap" else -row["overlap"],
             row["neighbor_length"])
            for row in module_weft("neighbors", "toys", *asked, "--json").objects)


def test_neighbors_turn_alignments_round(any_weft):
    any_weft.load("g", tabs("""
        S a AAAAAAAA
        S b CCCCCCC
        S c+ GG
        L a + b - 2M1D3M
        L b + a - 3M1I2M
        C a - c+ + 1 2M
        J b - a + *"""))

    def neighbors(segment):
        return [" ".join(row[:9]) for row in any_weft("neighbors", "g", segment).rows]
    assert neighbors("a") == ["a + end b - dovetail 5 . 2M1D3M", "a - start b + gap . . .",
                              "a + . c+ - contains . . 2M"]
    assert neighbors(">b") == ["b + end a - dovetail 6 . 3M1I2M"]
    assert neighbors("c+") == ["c+ + . a - contained . . 2M"]
    assert '"b"' in any_weft("neighbors", "g", "bb+", code=1).err


TAGGED = tabs("""
    H VN:Z:1.0
    S a ACGT DP:i:9 SN:Z:chr1 fr:f:0.5 li:B:c,1,-2 re:B:f,1.5 ch:A:7
    S b ACGTACGTAC DP:i:10 SN:Z:chr2
    S c * LN:i:700 DP:i:100
    L a + b - 2M RC:i:4
    L b - c + 0M
    P p a+,b-,c+ *""")


def test_get_gives_typed_attributes(any_weft):
    any_weft.load("g", TAGGED)
    [a] = any_weft("get", "g", "segment", "a", "--sequence", "--json").objects
    assert a == {"name": "a", "length": 4, "sequence": "ACGT", "quality": None, "attributes": {
        "DP": 9, "SN": "chr1", "fr": 0.5, "li": [1, -2], "re": [1.5], "ch": "7"}}
    assert any_weft("get", "g", "segments", "b").rows == [["b", "10", "DP:i:10 SN:Z:chr2"]]
    assert any_weft("get", "g", "edges", "--where", "RC").rows == [
        ". dovetail a + 2 4 b - 8 10 2M . RC:i:4".split()]


@pytest.mark.parametrize("flags, names", [
    (["--where", "DP>=10"], "bc"), (["--where", "DP<10"], "a"), (["--where", "DP!=1e1"], "ac"),
    (["--where", "DP>9.5", "--where", "SN"], "b"), (["--where", "SN=chr1"], "a"),
    (["--where", "SN > chr1"], "b"), (["--where", "DP<many"], ""),
    (["--min-length", "5", "--max-length", "10"], "b"), (["--region", "p:1-2"], "a"),
    (["c", "a", "--limit", "1"], "c"),
])
def test_get_filters(module_weft, flags, names):
    module_weft.load("tagged", TAGGED, "--replace")
    rows = module_weft("get", "tagged", "segments", *flags).rows
    assert "".join(sorted(row[0] for row in rows)) == names


def test_get_gives_the_runs_of_paths(weft):
    weft.load("g", TAGGED)
    assert weft("get", "g", "paths", "p").rows[0][4:8] == ["0", "712", "712", "3"]
    assert weft("get", "g", "paths", "--segments", "b").rows[0][4:8] == ["2", "12", "10", "1"]


def test_get_says_how_to_mend_a_request(weft):
    weft.load("g", TAGGED)
    assert "segments edges" in weft("get", "g", "nodes", code=2).err
    assert "DP>=10" in weft("get", "g", "segments", "--where", "DP:i:9", code=2).err
    assert "no path is named" in weft("get", "g", "paths", "q", code=1).err
    assert "not both" in weft("get", "g", "segments", "a", "--segments", "b", code=1).err
    assert "no length" in weft("get", "g", "notes", "--min-length", "1", code=1).err


@pytest.mark.parametrize("suffix", ["gfa", "gfa2", "daf", "gaf"])
def test_get_lists_as_many_records_as_stats_counts(weft, suffix):
    weft("import", "g", DATA / "matrix" / f"sample.{suffix}")
    [stats] = weft("stats", "g", "--json").objects
    for kind in ("segments edges gaps paths placements groups relations constraints features maps "
                 "notes").split():
        assert len(weft("get", "g", kind, "--json").objects) == stats[kind], kind


def test_a_record_larger_than_a_message_arrives_whole(server):
    bases = "ACGGT" * 1_000_000
    server.weft.load("g", f"S\ta\t{bases}\nS\tb\tC\n")
    rows = server.weft("get", "g", "segments", "a", "b", "a", "--sequence").rows
    assert [row[3] for row in rows] == [bases, "C", bases]
