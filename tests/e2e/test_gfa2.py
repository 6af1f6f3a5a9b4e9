"""GFA 2 and DAF through the command line, judged by gfapy and by a naive reader."""

import random

import gfapy
import pytest

from harness import DATA
from plain_gfa import PlainGfa, random_gfa


def judged_by_gfapy(text, level=3):
    graph = gfapy.Gfa(text.splitlines(), version="gfa2", vlevel=level)
    graph.validate()
    return graph


# Restriction maps have no segments.
SAMPLES = [path for path in sorted((DATA / "matrix").glob("sample.*")) if path.suffix != ".bnx"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_gfapy_accepts_translations(weft, sample):
    assert judged_by_gfapy(weft("convert", sample, "--format", "gfa2").out).segments


@pytest.mark.parametrize("seed", range(3))
def test_gfapy_follows_each_path_as_it_was(weft, seed):
    source = random_gfa(seed)
    graph = judged_by_gfapy(weft("convert", "-", "--format", "gfa2", stdin=source).out)
    followed = {path.name: [str(step) for step in path.captured_segments] for path in graph.paths}
    assert followed == {name: parts[::2] for name, parts in PlainGfa(source).paths.items()}


@pytest.mark.parametrize("file, selection", [
    ("pggb-odgi/chr6.C4.gfa", "--region HG00438#2#JAHBCA010000042.1:24399001-24399400"),
    ("vg/chopping_walks.gfa", ""),
    ("gfastats/random2.gfa", ""),
    ("gfapy/all_line_types.gfa2.gfa", "--segments 1,2,3,5,6,11,12,13"),
    ("gfaviz/graph.gfa2", "--group bar --steps 1"),
])
def test_real_files_translate_validly(weft, corpus, file, selection):
    weft("import", "g", corpus / "gfa" / file)
    for target in ("gfa2", "daf"):
        text = weft("export", "g", "--format", target, *selection.split()).out
        weft.load(target, text, "--strict")
        # Above this level, gfapy itself fails on a header tag that is repeated.
        assert target == "daf" or judged_by_gfapy(text, level=1).edges


@pytest.mark.parametrize("seed", range(3))
def test_jumps_survive_in_any_line_order(weft, seed):
    source = random_gfa(seed, jumps=True)
    for target in ("gfa2", "daf"):
        translated = weft("convert", "-", "--format", target, stdin=source)
        lines = translated.out.splitlines(keepends=True)
        random.Random(seed).shuffle(lines)
        weft.load(target, "".join(lines), "--strict")
        assert sorted(weft("export", target).out.splitlines(keepends=True)) == sorted(lines)

        before, after = PlainGfa(source), PlainGfa(weft("export", target, "--format", "gfa").out)
        assert (after.links, after.gaps) == (before.links, before.gaps)
        changed = [name for name in before.paths if after.paths.get(name) != before.paths[name]]
        assert not changed or (target == "daf" and "paths" in translated.err)


def test_regions_work_on_ordered_groups(weft):
    weft.load("g", "S\t11\t5\tACCTT\nS\t12\t6\tTCAAGG\nS\t13\t7\tCTTGATT\n"
                   "E\t*\t11\t-\t12\t$4\t$0\t$4\t$0\t4M\nE\t*\t12\t-\t13\t0\t5\t0\t5\t5M\n"
                   "E\t*\t11\t+\t13\t$3\t$0\t0\t3\t3M\nPO\tp\t11 12 13\nPO\tq\t13 12 11\n")
    spelled = weft("sequence", "g", "p", "q", "p:3-6").out.splitlines()[1::2]
    assert spelled == ["ACCTTGATT", "AATCAAGGT", "CTTG"]
    cut = weft("export", "g", "--region", "p:8-9", "--path", "p", "--format", "gfa2").out
    assert cut.splitlines()[1:] == ["S\t13\t7\tCTTGATT", "O\tp:2-9\t13+"]


def test_fasta_supplies_the_bases(weft):
    graph = weft.write("g.gfa2", "O\tp\ta+ b-\nE\t*\ta+\tb-\t3\t4$\t2\t3$\t1M\n"
                                 "S\ta\t4\t*\nS\tb\t3\t*\n")
    weft("import", "g", graph, weft.write("g.fa", ">a\nAACG\n>b\nTTC\n"), "--strict")
    assert weft("sequence", "g", "p").out.splitlines()[1] == "AACGAA"


def test_validate_lists_every_problem(weft):
    lines = ["S\ta\t4\tACGT", "S\tb\tx\t*", "E\t*\ta+\ta+\t3\t1\t0\t1\t*", "G\t*\ta+\ta-\tfar\t*",
             "U\tu\tu", "O\to\ta", "F\ta\tr+\t0\t1\t0\t1\t1?"]
    outcome = weft("validate", weft.write("bad.gfa2", "\n".join(lines)), code=None)
    assert outcome.code != 0
    for number in range(2, 8):
        assert f"bad.gfa2:{number}: " in outcome.out + outcome.err


SEGMENTS = "S\ta\t4\tACGT\nS\tb\t4\tGTCC\n"
LINK = "E\t*\ta+\tb+\t2\t4$\t0\t2\t2M\n"


@pytest.mark.parametrize("target, first, later", [
    ("gfa2", "E\t*\ta+\tb+\t0\t4$\t0\t3\t2,1", ["E\t*\tb+\ta+\t0\t4$\t0\t3\t3",
                                                "F\ta\tr+\t0\t4$\t0\t3\t3"]),
    ("daf", "E\t*\ta\t+\tb\t0\t$0\t0\t3\t2,1", ["L\t*\tb\t+\ta\t+\t3\t3\t3"]),
])
def test_each_file_keeps_its_trace_spacing(weft, target, first, later):
    weft.load("g", f"H\tTS:i:2\n{SEGMENTS}{first}\n", "--strict")
    weft.load("g", "\n".join(["H\tTS:i:4", *later]), "--append", "--strict")
    text = weft("export", "g", "--format", target).out
    assert sorted(text.splitlines()) == sorted(
        ["H\tTS:i:2", *SEGMENTS.splitlines(), first, *(line + "\tTS:i:4" for line in later)])
    weft.load("again", text, "--strict")


def test_members_separated_by_tabs_are_all_read(weft):
    warned = weft.load("g", SEGMENTS + LINK + "O\tp\ta+\tb+\txx:i:1\nU\tu\ta\tb\n").err
    assert ":4: members are separated by tabs" in warned
    assert weft("sequence", "g", "p").out.splitlines()[1] == "ACGTCC"
    assert "O\tp\ta+ b+\txx:i:1\nU\tu\ta b\n" in weft("export", "g").out


def test_invented_names_leave_stated_ones_alone(weft):
    text = SEGMENTS + LINK.replace("2M", "2M\tld:i:1") + (
        "E\te1\tb+\ta+\t3\t4$\t0\t1\t1M\nU\te2\ta\nO\t*\ta+ b+\nO\tunnamed_1\tb+\n")
    daf = weft("convert", "-", "--format", "daf", stdin=text).out.splitlines()
    assert {"E\te1\tb\t+\ta\t$1\t$0\t0\t1\t1M", "PU\te2\ta", "PO\tunnamed_1\tb",
            "PO\tunnamed_2\ta e3 b"} <= set(daf)


@pytest.mark.parametrize("line", ["L\t*\ta\t+\tb\t+\t2", "P\tq\ta"])
def test_a_broken_daf_line_is_refused_before_the_dialect_shows(weft, line):
    path = weft.write("bad.daf", f"{SEGMENTS}{line}\nPO\tp\ta\n")
    assert "bad.daf:3: " in weft("import", "g", path, code=1).err


@pytest.mark.parametrize("flags", [
    "--format gfa", "--format daf", "--format gaf1999", "--format seq", "--format fasta",
    "--format gfa2 --segments a,b"])
def test_a_length_column_that_differs_is_reported_as_lost(weft, flags):
    text = "H\tVN:Z:2.0\nS\ta\t99\tACGT\nS\tb\t04\tACGT\nS\tc\t7\t*\n"
    weft.load("g", text)
    assert weft("export", "g", "--strict").out == text
    assert "1 stated lengths that differ" in weft("export", "g", *flags.split()).err


@pytest.mark.parametrize("line", ["E\t*\ta+\tb+\t2\t4$\t0\t2\t", "F\ta\tr+\t1\t3\t0\t2\t"])
def test_a_cigar_that_does_not_fit_warns_and_is_not_translated(weft, line):
    text = "H\tVN:Z:2.0\nS\ta\t4\tACGT\nS\tb\t4\tGTAC\n" + line
    weft.load("fits", text + "1M1D1I\n", "--strict")
    assert "2M1I does not fit intervals of 2 and 2 bases" in weft.load("g", text + "2M1I\n").err
    assert line + "2M1I\n" in weft("export", "g", "--strict").out
    cut = weft("export", "g", "--segments", "a,b")
    assert line + "*\n" in cut.out and "1 CIGARs that do not fit" in cut.err
    weft.load("cut", cut.out, "--strict")
