"""GAF 1999 as a way from one format to another."""

import random

import pytest

from harness import DATA


def lines(text, kinds):
    return sorted(line.split("\t")[:6 if line[0] == "L" else 3]
                  for line in text.splitlines() if line[0] in kinds)


def through_gaf(weft, *source):
    """Imports `source` as "before", and what comes back from GAF as "after"."""
    weft("import", "before", *source)
    weft("export", "before", "-o", "between.gaf")
    weft("import", "after", "between.gaf", "--strict")


def assert_same_gfa_and_spelling(weft):
    before, after = (weft("export", graph, "--format", "gfa").out for graph in ("before", "after"))
    assert lines(after, "SLP") == lines(before, "SLP")
    names = ["{%s}" % fields[1] for fields in lines(before, "P")]
    assert names
    assert weft("sequence", "after", *names).out == weft("sequence", "before", *names).out


def test_random_graph_with_overlaps_jumps_and_reverse_steps(weft):
    rng = random.Random(99)
    lengths = {f"s{number}": rng.choice([1, 1, 2, 5, 9]) for number in range(25)}
    text = "".join(f"S\t{name}\t{''.join(rng.choices('ACGT', k=length))}\n"
                   for name, length in lengths.items())
    flip = {"+": "-", "-": "+"}
    joints = {}
    for number in range(30):
        steps = [(rng.choice(list(lengths)), rng.choice("+-")) for _ in range(rng.randint(1, 8))]
        walk = "".join(steps[0])
        for a, b in zip(steps, steps[1:]):
            if (a, b) not in joints:
                room = min(lengths[a[0]], lengths[b[0]])
                overlaps = ["0M", "*", f"{rng.randint(1, room)}M"] + ["1M1I2M", "2M1D"] * (room > 4)
                jump = rng.random() < 0.2
                joints[a, b] = joints[(b[0], flip[b[1]]), (a[0], flip[a[1]])] = ";" if jump else ","
                text += "\t".join(["J" if jump else "L", *a, *b,
                                   rng.choice(["*", "0", "7"] if jump else overlaps)]) + "\n"
            walk += joints[a, b] + "".join(b)
        text += f"P\tp{number}\t{walk}\t*\n"
    text += "S\tx\tACGTA\nS\ty\tGTACC\nL\tx\t+\ty\t+\t3M\nP\toverridden\tx+,y+\t1M\n"
    through_gaf(weft, weft.write("random.gfa", text))
    assert_same_gfa_and_spelling(weft)
    assert "ACGTATACC" in weft("sequence", "after", "overridden").out


def test_real_pangenome(weft, corpus):
    through_gaf(weft, next(corpus.rglob("chr6.C4.gfa*")))
    assert_same_gfa_and_spelling(weft)


def test_gfa2_edges_gaps_and_fragments_come_back(weft):
    text = ("S\tu\t8\tACGTACGT\nS\tv\t6\t*\n"
            "E\te\tu+\tv-\t2\t5\t1\t5\t2M1I1M\nE\t*\tu-\tv+\t3\t3\t2\t3\t1I\n"
            "G\tnear\tu+\tv-\t3\t5\nG\t*\tv-\tu-\t100\t9\n"
            "F\tu\tr1+\t0\t6\t0\t8\t2M2I4M\nF\tu\tr1-\t1\t8$\t3\t10\t1M1I2M1D3M\n"
            "F\tv\tr2-\t2\t3\t4\t5\t1M\nF\tv\tr3+\t0\t4\t0\t5\t1M1I3M\nF\tv\tr4+\t1\t4\t7\t10\t*\n")
    through_gaf(weft, weft.write("in.gfa2", "H\tVN:Z:2.0\n" + text))
    back = weft("export", "after", "--format", "gfa2").out.splitlines()
    assert sorted(line for line in back if line[0] in "SEGF") == sorted(text.splitlines())


def test_read_pairs_become_constraints_and_pairs_again(weft):
    through_gaf(weft, weft.write("1.fq", "@p/1\nACGT\n+\nIIH!\n"),
                weft.write("2.fq", "@p/2\nGGC\n+\nABC\n"), "--paired")
    gaf = (weft.cwd / "between.gaf").read_text()
    assert "<quality(Phred)>\n40 40 39 0\n" in gaf
    assert "InwardPair 0\nopposite\n</relation>\n<constraint(WeftInward)> 0 1 0 " in gaf
    sam = weft("export", "after", "--format", "sam").rows
    assert [row[:2] + row[9:11] for row in sam if row[0] == "p"] == [
        ["p", "77", "ACGT", "IIH!"], ["p", "141", "GGC", "ABC"]]


def test_each_export_adds_a_provenance_step(weft):
    through_gaf(weft, DATA / "matrix" / "sample.gaf")
    first = (weft.cwd / "between.gaf").read_text()
    second = weft("export", "after").out
    assert second.startswith(first)
    assert second.removeprefix(first).startswith("<info(Provenance)> weft\t")


def test_validate_lists_every_problem(weft):
    outcome = weft("validate", weft.write("bad.gaf", (
        "<contig> a 0 2 2\n<sequence>\nA7\n</sequence>\n</contig>\n"
        "<contig> b 1 2 2\n<sequence>\nAC\n</sequence>\n</contig>\n"
        "<relation> 0 sideways </relation>\n<constraint> 1 1\n")), code=None)
    assert outcome.code != 0
    for line in (3, 11, 12):
        assert f"bad.gaf:{line}: expected" in outcome.out + outcome.err


def contig(header, sequence, rest=""):
    return f"<contig> {header}\n<sequence>\n{sequence}\n</sequence>\n{rest}</contig>\n"


def overlap(header, spec, kind=""):
    return f"<overlap{kind}> {header}\n<spec> {spec}\n</overlap>\n"


def valid_gaf(weft, text, *selection):
    outcome = weft("convert", "-", "--format", "gaf1999", *selection, stdin=text)
    weft("validate", "--strict", weft.write("out.gaf", outcome.out))
    return outcome


READS = contig("a 0 4 4", "ACGT") + contig("b 1 4 4", "GTCC")
SEGMENTS = "S\ta\t4\tACGT\nS\tb\t4\tGTCC\n"
LAYOUT = "<contig> c 2 6 6\n<layout>\n0(1,4)\n1(3,6)\n</layout>\n%s</contig>\n"


def test_an_edge_may_be_named_like_the_id_of_another(weft):
    text = SEGMENTS + "E\t*\ta+\tb+\t2\t4$\t0\t2\t2M\nE\t0\tb+\ta+\t3\t4$\t0\t1\t*\n"
    back = weft("convert", "-", "--format", "gfa2", stdin=valid_gaf(weft, text).out).out
    assert sorted(line for line in back.splitlines() if line[0] in "SE") == sorted(
        text.splitlines())


def test_a_repeated_edge_name_is_reported(weft):
    outcome = valid_gaf(weft, SEGMENTS + "E\te\ta\t+\tb\t$2\t$0\t0\t2\t2M\n"
                                         "E\te\tb\t+\ta\t$1\t$0\t0\t1\t*\n")
    assert "1 repeated names" in outcome.err


@pytest.mark.parametrize("joined", ["", overlap("1", "0(3,4) 1(1,2)", "(WeftLink++)")],
                         ids=["undefined", "unnamed"])
def test_joins_go_by_id_and_not_by_name(weft, joined):
    text = READS + overlap("1 0", "1(4,4) 0(1,1)") + joined + LAYOUT % "<joins>\n1 0\n</joins>\n"
    assert weft("convert", "-", "--format", "gaf1999", stdin=text).out.startswith(text)


def test_an_append_defines_what_joins_list(weft):
    weft.load("g", READS + LAYOUT % "<joins>\n0\n</joins>\n")
    weft.load("g", overlap("0", "0(3,4) 1(1,2)", "(WeftLink++)"), "--append", "--strict")
    assert "<joins>\n0\n</joins>" in valid_gaf(weft, weft("export", "g").out).out


def test_a_path_joins_the_one_of_two_edges_that_it_takes(weft):
    text = SEGMENTS + ("E\tlong\ta+\tb+\t2\t4$\t0\t2\t2M\nE\tshort\ta+\tb+\t3\t4$\t0\t1\t1M\n"
                       "O\tp\ta+ short+ b+\nO\tq\tb- short- a-\n")
    gaf = valid_gaf(weft, text).out
    assert "> short 1\n" in gaf and gaf.count("<joins>\n1\n</joins>") == 2


def test_a_layout_may_state_any_padded_length(weft):
    # The report's Layout1 has 55 columns.
    text = ("<contig> Layout1 0 0 0\n<layout>\n(1,25)\n(11,40)\n(26,50)\n(31,55)\n</layout>\n"
            "</contig>\n")
    assert "<contig> Layout1 0 55 55\n" in valid_gaf(weft, text).out
    gfa2 = weft("convert", "-", "--format", "gfa2", stdin=text).out
    assert "S\tLayout1\t55\t*\n" in gfa2 and "\t*+\t30\t55$\t" in gfa2


@pytest.mark.parametrize("text", [contig("e 0 0 2", "--"), contig("e 0 0 0", "", "<quality>\n"
                                                                  "</quality>\n")])
def test_an_empty_read_keeps_its_dashes_and_qualities(weft, text):
    outcome = valid_gaf(weft, text, "--strict")
    assert outcome.out.split("<info")[0].split() == text.split()


def test_a_cut_out_is_valid_where_its_source_was_not(weft):
    text = (contig("a 0 4 4", "ACGT", "<tag> 1 9\n")
            + contig("b 1 4 4", "ACGT", "<layout>\n0(3,6)\n0(1,2)\n<delta> 1\n2\n</delta>\n"
                                        "</layout>\n<joins>\n1 7\n</joins>\n")
            + contig("c 2 4 4", "ACGT") + overlap("x 0", "2(3,4) 1(1,2)")
            + overlap("1", "0(3,4) 1(1,2)") + overlap("0 2", "0(3,6) 1(1,2)")
            + "<constraint> 0 1 5\n")
    lost = valid_gaf(weft, text, "--segments", "a,b").err
    for kind in ("features", "placements", "deltas", "positions past", "constraints"):
        assert f"1 {kind}" in lost
    assert "<joins>\n0\n</joins>" in (weft.cwd / "out.gaf").read_text()
    assert "2 positions past" in weft("convert", "-", "--format", "gfa2", stdin=text).err


@pytest.mark.parametrize("limit, line", [("--max-expansion", 14), ("--max-name-bytes", 16)])
def test_a_limit_names_the_line(weft, limit, line):
    path = weft.write("big.gaf", READS + LAYOUT.removesuffix("%s</contig>\n")
                      + contig("long 3 1 1", "A"))
    assert f"big.gaf:{line}: more than 1 " in weft("import", "g", path, limit, "1", code=1).err


def plain_contig(header, bases):
    size = len(bases)
    return f"<contig> {header} {size} {size}\n<sequence>\n{bases}\n</sequence>\n</contig>\n"


@pytest.mark.parametrize("appended", [False, True])
def test_a_name_may_be_the_id_of_an_unnamed_contig(weft, appended):
    unnamed, named = plain_contig("0", "AC"), plain_contig("0 1", "GT")
    weft.load("g", unnamed + ("" if appended else named), "--strict")
    if appended:
        weft.load("g", named, "--append", "--strict")
    assert weft("export", "g").out.startswith(unnamed + named)
    assert weft("export", "g", "--format", "fasta").out == ">0\nAC\n>0.1\nGT\n"
    assert 'the name "0" is taken' in weft.load("g", plain_contig("0 2", "TT"), "--append").err


@pytest.mark.parametrize("text, line", [
    # Of the positions 7 to 12, the host has four.
    (plain_contig("host 0", "ACGTACGTAC") + plain_contig("r 1", "GTACGG")
     + "<overlap(WeftContains++)> 0\n<spec> 0(7,12) 1(1,6)\n</overlap>\n", "C host + r + 6 4M2I"),
    (plain_contig("host 0", "ACGTACGTAC") + plain_contig("r 1", "GTACGG")
     + "<overlap(WeftContains++)> 0\n<spec> 0(13,18) 1(1,6)\n</overlap>\n", "C host + r + 10 6I"),
    (plain_contig("r 0", "GTACGG") + plain_contig("host 1", "ACGTACGTAC").replace(
        "</contig>", "<layout>\n0(7,12)\n</layout>\n</contig>"), "C host + r + 6 4M2I"),
])
def test_gfa_holds_no_position_past_the_host(weft, text, line):
    converted = weft("convert", "-", "--format", "gfa", stdin=text)
    assert [row[:7] for row in converted.rows if row[0] == "C"] == [line.split()]
    assert "1 positions past a segment's end" in converted.err
    weft.load("g", converted.out, "--strict")
