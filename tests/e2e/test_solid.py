"""SOLiD GFF in and out."""

import random

import pytest

from harness import DATA

SAMPLE = (DATA / "matrix" / "sample.gff").read_text()
TYPE = "##Type solid_read ref\n"
REFERENCE = "TTGACTGAGTACT"
# Not the instrument's code: a colour is the sum of its bases, modulo 4.
SUM_CODE = "##color-code " + ",".join(
    f"{a}{b}={(i + j) % 4}" for i, a in enumerate("ACGT") for j, b in enumerate("ACGT")) + "\n"


def read(name, start, attributes, strand="+", score="."):
    """A line whose end follows from the length of g."""
    colours = attributes.split("g=")[1].split(";")[0]
    end = start + len(colours) - 1
    return f"{name}\tsolid\tread\t{start}\t{end}\t{score}\t{strand}\t.\t{attributes}\n"


def colours_of(bases):
    ranks = ["ACGT".index(base) for base in bases]
    return bases[0] + "".join(str(a ^ b) for a, b in zip(ranks, ranks[1:]))


def sequences(weft, graph):
    records = weft("export", graph, "--format", "fasta").out.split(">")[1:]
    return {record.split()[0]: "".join(record.split("\n")[1:]) for record in records}


def names(outcome):
    return [row[0] for row in outcome.rows]


def test_a_file_comes_back_as_it_was(weft):
    weft.load("g", SAMPLE, "--strict")
    assert weft("export", "g", "--strict").out == SAMPLE


def test_odd_spellings_comments_and_repeated_names_come_back(weft):
    text = (
        "# first\n##primer-base T\n##date 3 March 2008\n"
        + '##history a "#b" > c\n'
        + read("r", 5, 'note="a;b # c";g=A01;zz=')
        + "  # indented\n##hdr late\n"
        + read("r", 1, "g=C3").replace("\n", " # same name\n")
        + read("r", 1, "g=C3; u=1;", score="-1").replace("\n", "\t\n")
        + "s\tmapper\thit\t007\t8\t1e1\t-\t0\tg=t.;flag\tfree text\n"
        + "#last\n")
    weft.load("g", text)
    assert weft("export", "g").out == text
    assert sequences(weft, "g") == {"r": "AAC", "r#2": "CG", "r#3": "CG", "s": "TN"}


def test_the_specifications_example(weft):
    lines = [
        "389_495_172_F3 Solid read 906843 906867 -1 + . "
        "g=T212103303030220112301333;r=18_0,19_1,24;s=y18,y19,r24;u=0,0,1",
        "389_595_202_F3 Solid read 912290 912314 -1 - . g=T311321113210032130300120;u=1"]
    warnings = weft.load("g", "##gff-version 2\n##Type solid_read DH10B\n" + "\n".join(lines)).err
    assert "no colour for position 24" in warnings
    assert sequences(weft, "g") == {"389_495_172_F3": "TCAGTTATTAATTCTTGTCGGTATA",
                                    "389_595_202_F3": "TACATCACATCAAATCATTAAACTT"}
    assert weft("export", "g").rows == [line.replace("Solid", "solid").split() for line in lines]
    assert names(weft("export", "g", "--region", "DH10B:912314-999999")) == ["389_595_202_F3"]


def test_the_real_file_comes_back_and_its_scores_can_be_derived(weft, corpus):
    path = corpus / "solid-gff" / "F3-unique-3.v2.gff"
    weft("import", "g", path, "--strict")
    whole = weft("export", "g", "--strict")
    assert whole.data == path.read_bytes()
    assert weft("export", "g", "--line-order", "fragment").data == whole.data

    bare = "".join("\t".join(row[:5] + ["."] + row[6:]).replace("p=1.000;", "") + "\n"
                   for row in whole.rows)
    weft.load("bare", bare)
    derived = weft("export", "bare", "--derive").rows
    assert len(derived) == 112
    for ours, theirs in zip(derived, whole.rows):
        assert (ours[5], set(ours[8].split(";"))) == (theirs[5], set(theirs[8].split(";")))


@pytest.mark.parametrize("appended", [False, True])
def test_corrections_are_derived_from_the_reference_on_both_strands(weft, appended):
    text = TYPE + read("a", 3, "g=T012122221312") + read("b", 16, "g=T012122121312", "-")
    fasta = weft.write("ref.fa", f">ref\nCC{REFERENCE.lower()}AGTACTCAGTCAA\n")
    if appended:
        weft.load("g", text)
        weft("import", "g", fasta, "--append")
    else:
        weft("import", "g", weft.write("reads.gff", text), fasta, "--strict")
        assert sequences(weft, "g")["b"] == "TTGACTcAGTACT"
    assert weft("export", "g").out == text
    assert [row[8] for row in weft("export", "g", "--derive").rows] == [
        "g=T012122221312;b=TTGACTGAGTACT;r=7_1;s=a7",
        "g=T012122121312;b=TTGACTcAGTACT;r=7_1,8_2;s=g7,g8"]


def test_supplied_attributes_give_the_bases_without_a_reference(weft):
    weft.load("g", read("r", 1, "g=T012122221312;r=7_1") + read("b", 1, "b=ACgT;g=A000"))
    assert sequences(weft, "g") == {"r": REFERENCE, "b": "ACgT"}


def test_i_counts_the_records_of_the_fasta(weft):
    fasta = weft.write("ref.fa", ">one\nAAAA\n>two\nCCCC\n")
    gff = weft.write("a.gff", "##Type solid_read genome\n" + read("x", 1, "g=C0;i=2")
                     + read("y", 1, "g=A0"))
    weft("import", "g", fasta, gff, "--strict")
    assert names(weft("export", "g", "--region", "two")) == ["x"]
    assert names(weft("export", "g", "--region", "one")) == ["y"]

    named = weft.write("b.gff", "##Type solid_read two\n" + read("z", 1, "g=C0"))
    weft("import", "h", fasta, named, "--strict")
    assert names(weft("export", "h", "--region", "two")) == ["z"]

    beyond = weft.write("c.gff", read("z", 1, "g=C0;i=3"))
    assert "c.gff:1: i=3 names no reference" in weft("import", "i", fasta, beyond, code=1).err


def test_a_files_own_colour_code_is_used(weft):
    weft.load("g", SUM_CODE + read("r", 1, "g=A1312"), "--strict")
    assert sequences(weft, "g") == {"r": "ACGTT"}


def test_files_with_other_references_and_codes_are_written_as_one(weft):
    first = weft.write("1.gff", "##Type solid_read chr1\n" + read("a", 1, "g=A1310;x=y"))
    second = weft.write("2.gff", "##Type solid_read chr2\n" + SUM_CODE + read("b", 7, "g=A1312"))
    weft("convert", first, second, "-o", "both.gff")
    weft("import", "g", "both.gff", "--strict")
    assert sequences(weft, "g") == {"a": "ACGTT", "b": "ACGTT"}
    assert weft("export", "g", "--region", "chr1").rows[0][8] == "g=A1310;x=y"
    assert weft("export", "g", "--region", "chr2").rows[0][:5] == ["b", "solid", "read", "7", "11"]


@pytest.mark.parametrize("order", ["fragment", "mates"])
def test_line_orders_agree_with_a_plain_sort(weft, order):
    rng = random.Random(3)
    beads = {(rng.randint(8, 11), rng.randint(8, 11), rng.randint(8, 11)) for _ in range(40)}
    keys = [(rng.choice([1, 2, 10]), rng.randint(9, 11), *bead, primer)
            for bead in sorted(beads) for primer in ("F3", "R3") if rng.random() < 0.8]
    rng.shuffle(keys)

    def line(key):
        return read("_".join(map(str, key[2:])), key[1], f"g=A0;i={key[0]}")

    forward = {key[2:5]: key for key in keys if key[5] == "F3" and order == "mates"}
    expected = sorted(keys, key=lambda key: (forward.get(key[2:5], key), key[5]))
    weft.load("g", "##line-order none\n" + "".join(map(line, keys)), "--strict")
    text = weft("export", "g", "--line-order", order).out
    assert text == f"##line-order {order}\n" + "".join(map(line, expected))
    weft.load("sorted", text, "--strict")


def test_mates_pair_across_files_and_repeats_and_may_be_cut_apart(weft):
    forward = weft.write("f.gff", TYPE + read("1_2_3_F3.x", 900, "c=AAA;g=A0") * 2)
    reverse = weft.write("r.gff", TYPE + read("1_2_3_R3.x", 100, "c=AAA;g=A0") * 2)
    weft("import", "g", reverse, forward, "--strict")
    assert [row[:2] for row in weft("constraints", "g").rows] == [
        ["1_2_3_F3.x", "1_2_3_R3.x"], ["1_2_3_F3.x#2", "1_2_3_R3.x#2"]]
    weft.load("cut", weft("export", "g", "--region", "ref:1-200").out, "--strict")


def test_steps_become_reads_on_their_path(weft):
    weft.load("g", "S\ta\tACCTT\nS\tb#1\tTCAAGG\nS\tc\tCTNGATT\nS\tunused\tA\n"
                   "L\ta\t+\tb#1\t-\t4M\nL\tb#1\t-\tc\t+\t5M\nP\tp\ta+,b#1-,c+\t*\n")
    exported = weft("export", "g", "--format", "solid-gff")
    assert [(row[0], row[3], row[4], row[6], row[8]) for row in exported.rows] == [
        ("a", "1", "5", "+", f"g={colours_of('ACCTT')};i=1"),
        ("b_1", "2", "7", "-", f"g={colours_of('TCAAGG')};i=1"),
        ("c", "3", "9", "+", "b=CTNGATT;g=C2..230;i=1")]
    assert all(loss in exported.err for loss in ("edges", "segments", "names"))
    weft.load("back", exported.out, "--strict")
    assert sequences(weft, "back") == {"a": "ACCTT", "b_1": "TCAAGG", "c": "CTNGATT"}
    assert names(weft("export", "back", "--region", "p:8-9")) == ["c"]


def test_a_path_named_like_a_segment_stays_a_reference(weft):
    weft.load("g", "S\t@\tAC\nS\t2\tG\nL\t@\t+\t2\t+\t0M\nP\t1\t@+,2+\t*\nP\t2\t2-,@-\t*\n")
    weft.load("back", weft("export", "g", "--format", "solid-gff").out, "--strict")
    assert names(weft("export", "back", "--region", "2:2-3")) == ["@"]


def test_a_layout_becomes_reads_with_scores(weft):
    weft.load("g", "<contig> r 0 4 4\n<sequence>\nacgt\n</sequence>\n"
                   "<quality(Phred)>\n10 10 20 20\n</quality>\n</contig>\n"
                   "<contig> asm 1 9 9\n<layout>\n0(9,6)\n</layout>\n</contig>\n")
    assert weft("export", "g", "--format", "solid-gff").rows == [
        ["r", "solid", "read", "6", "9", "12.6", "-", ".", "g=A131;i=1;q=10,10,20,20"]]


def test_a_graph_without_reads_cannot_be_written(weft):
    weft.load("g", "S\ta\tACGT\n")
    refused = weft("export", "g", "--format", "solid-gff", code=1)
    assert "only reads on a reference" in refused.err and refused.out == ""


@pytest.mark.parametrize("text, name", [
    ("##gff-version 3\n1\tsolid\tread\t1\t2\t.\t+\t.\tID=a\n", "is GFF3"),
    ("##gff-version 3\n##solid-gff-version 3.5\n", "SOLiD GFF 3.5"),
    ("1\tsolid\tread\t1\t2\t.\t+\t.\taID=1_2_3;g=A0\n", "SOLiD GFF 3.5"),
    ("##solid-gff-version 0.3\n", "SOLiD GFF 0.3"),
])
def test_relatives_are_refused_by_name(weft, text, name):
    assert name in weft("import", "g", weft.write("x.gff", text), code=1).err


def test_validate_lists_every_error(weft):
    good = read("r", 1, "g=A0")
    cases = [
        ("r\tsolid\tread\t1\t2\n", "9 tab-separated columns"),
        (good.replace("g=A0", "u=1"), "lacks the attribute g"),
        (good.replace("g=A0", "g=A4"), "a base and then colours"),
        (good.replace("g=A0", "g=A0;i=0"), "i must be"),
        (good.replace("\t1\t", "\t3\t"), "start 3 lies after end 2"),
        (good.replace("\t1\t", "\t0\t"), "positions from 1"),
        (good.replace("\t2\t", f"\t{2 ** 64 - 1}\t"), "positions from 1"),
        (good.replace("+", "."), "strand"),
        (read("r", 1, "g=A0", score="1,5"), "score"),
        ("##color-code AA=0\n", "all 16 pairs"),
        (SUM_CODE, "before the reads"),
    ]
    report = weft("validate", weft.write("x.gff", good + "".join(line for line, _ in cases)),
                  code=None)
    assert report.code != 0
    lines = (report.out + report.err).splitlines()
    for number, (_, cause) in enumerate(cases, 2):
        assert any(f"x.gff:{number}:" in line and cause in line for line in lines), cause


@pytest.mark.parametrize("text, cause", [
    (read("r", 1, "g=A0").replace("\t2\t", "\t3\t"), "span 3"),
    (read("r", 1, "g=A0;q=5"), "q has 1 values"),
    (read("r", 1, "g=A0;q=5,x"), "q should be"),
    (read("r", 1, "g=A0;b=A"), "b should be"),
    (read("r", 1, "g=A0;s=a3"), "s should be"),
    (read("r", 1, "g=A0;u=1;u=2"), "given twice"),
    (read("r_F3", 1, "g=A0;c=BBB"), "ten categories"),
    (read("r_F3", 1, "g=A0;c=C**"), "no mate"),
    ("##max-read-length 1\n" + read("r", 1, "g=A0"), "max-read-length"),
    ("##max-num-mismatches 1\n" + read("r", 1, "g=A0;u=0,0,1"), "2 mismatches"),
    ("##line-order fragment\n" + read("10_1_1_F3", 1, "g=A0") + read("9_1_1_F3", 1, "g=A0"),
     "line-order"),
    ("##line-order mates\n" + read("r_R3", 1, "g=A0") + read("r_F3", 9, "g=A0"), "line-order"),
    (TYPE + read("r", 1, "g=A0") + "##Type solid_read next\n" + read("s", 1, "g=A0"),
     "follows reads"),
])
def test_a_deviation_warns_and_is_kept_unless_strict(weft, text, cause):
    assert cause in weft.load("g", text).err
    assert weft("export", "g").out == text
    assert cause in weft("import", "h", "-", "--strict", stdin=text, code=1).err


def test_a_comment_may_follow_metadata(weft):
    text = ("##solid-gff-version 0.2 # current\n##Type solid_read HG#1#chr1 # the reference\n"
            + SUM_CODE.replace("\n", "\t# sums\n") + "##primer-base F3=T # last base\n"
            + "##max-read-length 3 #short\n" + read("r", 1, "g=C12"))
    weft.load("g", text, "--strict")
    assert weft("export", "g", "--strict").out == text
    assert sequences(weft, "g")["r"] == "CAG"
    assert ["@SQ", "SN:HG#1#chr1", "LN:3"] in weft("export", "g", "--format", "sam").rows


def test_translated_qualities_lie_between_0_and_100_exclusive(weft):
    weft.load("g", "@SQ\tSN:ref\tLN:9\nr\t0\tref\t1\t255\t3M\t*\t0\t0\tACG\t!+~\n")
    outcome = weft("export", "g", "--format", "solid-gff")
    assert outcome.rows[0][8] == "g=A13;i=1;q=1,10,93"
    assert "1 quality values of 0" in outcome.err and "SN:ref" not in outcome.out


@pytest.mark.parametrize("contig", ["##contig 1 chr 10\n", "##contig 1 chr 10 # a comment\n"])
def test_a_read_past_the_length_of_its_contig_line_warns(weft, contig):
    weft.load("fits", TYPE + contig + read("r", 7, "g=A012"), "--strict")
    past = TYPE + contig + read("r", 8, "g=A012")
    assert "the read ends at 11, past the 10 bases of chr" in weft.load("g", past).err
    weft("import", "strict", "-", "--strict", stdin=past, code=1)


def test_a_translation_states_no_length_that_a_read_runs_past(weft):
    gaf = ("<contig> r 0 5 5\n<sequence>\nACGTT\n</sequence>\n</contig>\n"
           "<contig> host 1 3 3\n<sequence>\nACG\n</sequence>\n"
           "<layout>\n0(1,5)\n</layout>\n</contig>\n")
    converted = weft("convert", "-", "--format", "solid-gff", stdin=gaf)
    assert "##contig 1 host\n" in converted.out
    assert "1 lengths of references that a read runs past" in converted.err
    weft.load("g", converted.out, "--strict")


@pytest.mark.parametrize("header, name, first, second", [
    ("##Type solid_read\n", "reference_2", 1, 2), ("##Type solid_read\n", "reference", 2, 1),
    (TYPE, "ref_2", 1, 2), (TYPE, "ref", 2, 1)])
@pytest.mark.parametrize("files", [1, 2])
def test_a_read_is_not_taken_for_a_reference(weft, header, name, first, second, files):
    lines = [read(name, 1, f"g=A012;i={first}"), read("r", 50, f"g=C012;i={second}")]
    texts = lines if files == 2 else ["".join(lines)]
    weft("import", "g", "--strict",
         *(weft.write(f"{number}.gff", header + text) for number, text in enumerate(texts)))
    hosts = {row[2]: row[1] for row in weft("export", "g", "--format", "gfa2").rows
             if row[0] == "F"}
    assert hosts["r+"] == name + "#2"
    assert sequences(weft, "g")[name] == "AACT"
