"""Sanger CAF in. The expected values are worked from the rows in the comments."""

import pytest

from harness import DATA

# GATTACAGG-CTATTCGATGCA  unitig
#  ATTACAGG-CT            clone1.f, bases 2 to 11
#      CAGGACTATTCGA      clone2.f, bases 3 to 15
#             ATTCGATGCA  clone1.r, bases 12 to 3
ROWS = [["GATTACAGG-CTATTCGATGCA", "unitig"], [" ATTACAGG-CT          ", "clone1.f"],
        ["     CAGGACTATTCGA    ", "clone2.f"], ["            ATTCGATGCA", "clone1.r"]]
PIECES = [["1", "11", "clone1.f", "1", "+", "1", "11", "10M"],
          ["5", "17", "clone2.f", "1", "+", "2", "15", "4M1I8M"],
          ["11", "21", "clone1.r", "1", "-", "2", "12", "10M"]]
UNPADDED = """Sequence : unitig
Is_contig
Unpadded
Assembled_from clone1.f 2 11 2 11
Assembled_from clone2.f 10 17 8 15
Assembled_from clone2.f 6 9 3 6
Assembled_from clone1.r 21 12 3 12

DNA : unitig
GATTACAGGCTATTCGATGCA
""" + "".join(f"\nSequence : {name}\nIs_read\nUnpadded\n\nDNA : {name}\n{bases}\n"
              for name, bases in [("clone1.f", "GATTACAGGCTA"), ("clone2.f", "TTCAGGACTATTCGA"),
                                  ("clone1.r", "NNTGCATCGAAT")])


def read(name, bases, *statements):
    return f"DNA : {name}\n{bases}\n\nSequence : {name}\n" + "\n".join(statements) + "\n\n"


def as_gaf(weft, text):
    weft("convert", weft.write("in.caf", text), "-o", "out.gaf")
    weft("validate", "--strict", "out.gaf")
    return (weft.cwd / "out.gaf").read_text()


@pytest.mark.parametrize("text", [(DATA / "matrix" / "sample.caf").read_text(), UNPADDED],
                         ids=["padded", "unpadded"])
def test_both_forms_give_one_layout_that_survives_in_gaf(weft, text):
    weft.load("caf", text, "--strict")
    weft.load("gaf", as_gaf(weft, text), "--strict")
    for graph in ("caf", "gaf"):
        assert [row[1:9] for row in weft("layout", graph, "unitig").rows] == PIECES
        assert [row[:2] for row in weft("layout", graph, "unitig", "--alignment").rows] == ROWS


def test_qualities_clips_tags_and_mates(weft):
    gaf = as_gaf(weft, (DATA / "matrix" / "sample.caf").read_text())
    assert ("<contig> clone1.f 0 12 13\n<sequence>\nGATTACAGG-CTA\n</sequence>\n<quality(Phred)>\n"
            "12 20 31 40 40 38 35 33 30 22 15 9\n</quality>\n"
            "<clip(QUAL)> 2 11\n<tag(COMM)> 9 10\n</contig>\n") in gaf
    assert "<tag(SVEC)> 1 2\n<clip(WeftPlaced)> 3 15\n" in gaf
    assert ("<relation> Insert_20_30 0\nopposite\ndistance 0 0 (20,30)\n</relation>\n"
            "<constraint(WeftInward)> 0 2 0 may\n") in gaf


def test_a_pad_does_not_count_in_a_clip(weft):
    row = "A" * 101 + "-" + "C" * 198
    gaf = as_gaf(weft, read("r", row, "Is_read", "Padded")
                 + read("c", "G" * 263, "Is_contig", "Padded", "Assembled_from r 1 263 6 268"))
    assert "<clip(WeftPlaced)> 6 267\n" in gaf and "<layout>\n0(1,263)\n</layout>" in gaf


def test_reverse_blocks_merge_and_a_dash_in_an_unpadded_consensus_is_n(weft):
    # AC-GTNACG, and under it the reverse complement of CGTACTGT: ACAGT-ACG.
    weft.load("g", read("r", "CGTACTGT", "Is_read", "Unpadded") + read(
        "c", "ACGT-ACG", "Is_contig", "Unpadded", "Assembled_from r 8 6 1 3",
        "Assembled_from r 4 4 4 4", "Assembled_from r 3 3 5 5", "Assembled_from r 2 1 7 8"),
        "--strict")
    assert [row[5:9] for row in weft("layout", "g", "c").rows] == [["-", "0", "8", "2M1I2M1D3M"]]
    assert [row[0] for row in weft("layout", "g", "c", "--alignment").rows] == [
        "AC-GTNACG", "ACAGT-ACG"]


def test_a_range_may_end_on_pads(weft):
    weft.load("g", read("r", "A--CG-T", "Padded")
              + read("c", "TTCGTT", "Padded", "Assembled_from r 5 1 2 6"), "--strict")
    assert [row[1:3] + row[5:9] for row in weft("layout", "g", "c").rows] == [
        ["1", "3", "-", "1", "3", "2M"]]


def test_reads_from_inside_the_insert_have_no_mate(weft):
    ends = [("f", "Forward", "Universal_primer"), ("walk", "Forward", "Custom"),
            ("r", "Reverse", "Universal_primer"), ("again", "Reverse", "Universal_primer")]
    gaf = as_gaf(weft, "".join(read(name, "ACGT", 'Template "t"', f"Strand {strand}",
                                    f"Primer {primer}") for name, strand, primer in ends))
    assert [line.split()[1:3] for line in gaf.splitlines() if line.startswith("<constraint")] == [
        ["0", "2"], ["0", "3"]]


def test_a_read_given_twice_alike_is_one_read(weft):
    assert "same DNA paragraph twice" in weft.load("g", read("r", "AC", "Is_read") * 2).err
    assert weft("export", "g", "--format", "fasta").out == ">r\nAC\n"


def test_contig_groups_are_ordered_groups(weft):
    weft.load("g", read("a", "AC", "Is_contig") + read("b", "GT", "Is_contig")
              + "Sequence : g1\nIs_group\nContig_order b 2\nContig_order a 1\n", "--strict")
    assert "a" in weft("export", "g", "--group", "g1", "--format", "fasta").out.split(">")[1]
    assert "\tg1\ta" in weft("export", "g", "--format", "gfa2").out


@pytest.mark.parametrize("text, message", [
    (read("r", "AC3T", "Is_read"), ':2: "3" is neither'),
    (read("r", "ACGT", "Is_read") + "BaseQuality : r\n1 2 3\n", ':7: "r" has 3 quality values'),
    (read("r", "ACGT", "Is_read") + "DNA : r\nAC\n", ':7: "r" has a second DNA'),
    (read("r", "ACGT", 'Tag COMM 1 2 "open'), ":5: a quoted text is never closed"),
    (read("c", "ACGT", "Assembled_from r 1 4 1 3"), ":5: 4 positions of the contig face 3"),
    (read("c", "ACGT", "Assembled_from r 0 3 1 4"), ':5: "0" is not a position'),
    (read("c", "ACGT", "Assembled_from r 1 4 1 4") + read("r", "AC"), ":5: position 4 lies past"),
    (read("c", "", "Assembled_from r 1 2 1 2") + read("r", "AC"), ":5: position 2 lies past"),
    (read("a", "AC", "Assembled_from b 1 2 1 2") + read("b", "AC", "Assembled_from a 1 2 1 2"),
     ':5: the layout of contig "a" contains itself'),
])
def test_errors_name_the_line(weft, text, message):
    assert "bad.caf" + message in weft("import", "g", weft.write("bad.caf", text), code=1).err


def test_a_limit_names_the_line(weft):
    path = weft.write("big.caf", read("r", "\n".join(["A" * 100] * 20)))
    outcome = weft("import", "g", path, "--max-line-bytes", "1024", code=1)
    assert "big.caf:12: more than 1024 " in outcome.err


def test_an_undefined_group_warns(weft):
    assembly = "Sequence : all\nIs_assembly\nGroup_order g1 1\n\n"
    group = read("a", "AC", "Is_contig") + "Sequence : g1\nIs_group\nContig_order a 1\n"
    assert ':3: group "g1" is named here but never defined' in weft.load("g", assembly).err
    weft("import", "strict", "-", "--strict", stdin=assembly, code=1)
    weft.load("later", assembly + group, "--strict")
    weft.load("stored", group)
    weft.load("stored", assembly, "--append", "--strict")
