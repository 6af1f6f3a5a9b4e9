"""The VGP formats, in and out."""

import random

import pytest

from harness import DATA
from vgp_files import bare_lines, check_sizes, data_lines, header_lines

# The draft's own example, with its indentation, comments and cut-off provenance.
EXAMPLE = """\
\t1 irp 1.0          file type, major and minor version
\t# ! 1                  number of provenance lines in the file
\t# P 2                  number of read pairs in file
\t# S 4                  number of sequences in file
\t@ S 5                  maximum number of bp’s in a read
\t+ S 17                 total number of bp's in file
\t! 7 VGPpair 3 0.1 ...  provenance line saying how file arose
\tP                      separator for read pairs
\tS 5 acgta              forward sequence of pair 1
\tS 3 gtt                reverse sequence of pair 1
\tP
\tS 4 gcta
\tS 5 ggtac
"""
# ACCTT, then TCAAGG reversed, then CTTGATT spell ACCTTGATT.
CONTIGS = "1 seq 1.0\nS 5 ACCTT\nS 6 TCAAGG\nS 7 CTTGATT\n"
TWO = "< 5 c.seq S 3\n< 5 c.seq S 3\n"
MATCHES = f"1 sxs 1.0\n{TWO}A 1 2\nI 1 5 6 2\nC 2 4M\nA 2 3\nI 0 5 5 0\nA 1 3\nI 1 2 3 4\n"
JOINS = "1 scf 1.0\n< 5 c.seq 3\nJ 1 2 e e\nG 2\nB 3 1 4\nQ 20 weak\n" \
        "J 2 3 s s\nQ 7\nG -5\nJ 1 3 s e\n"
MAPS = "1 brm 1.0\n= 6 cttaag\nM 900.5 2\nA 2 0.5 0.25\nD 2 10 400.5\nN 2 7.5 8\nM 50 0\nD 0\n"
OWN_FILES = {
    "seq": "1 seq 1.0\ng 2 3 a b\nP note\nS 2 ac\nQ 2 !~ why\nS 3 RYg\nQ 3 III\nS 0\nQ 0\ng 0 0\n",
    "irp": (DATA / "matrix" / "sample.irp").read_text(),
    "10x": "1 10x 1.0\nc 2 4 acgt\nP\nS 1 a\nS 1 c\nP\nS 1 g\nS 1 t\nc 1 4 tttt\nP\nS 1 a\nS 1 a\n",
    "pbr": "1 pbr 1.0\ng 2 2 m1\nL 7 0 3 0.80\nS 3 acg\nN 1.5 2 3 4\nA 3 124\nL 9 5 6 0.9\nS 1 t\n",
    "brm": MAPS,
    "sxs": f"1 sxs 1.0\n{TWO}A 1 2 x\nD 0\nI 1 5 6 2\nQ 60\nT 2 3 1\nM 4\nA 3 3\n",
    "sxr": "1 sxr 1.0\n< 5 c.seq S 3\n< 5 m.brm M 2\nA 3 1\nI 0 7 400 10\nQ 9\n",
    "scf": JOINS,
    "sml": "1 sml 1.0\n< 5 m.sxs A 3\nL 2 3 1\nL 2 1 2\nN 4 tig1\nS 1\nL 0\n",
    "sfl": "1 sfl 1.0\n< 5 j.scf J 3\nL 2 1 2\nN 2 s1\nL 2 3 2\n",
    "ala": "1 ala 1.0\n< 5 c.seq 3\n+ L 2\n+ A 1\nL 1 2 1 5 6 2\nD 0\nC 2 4M\nA 1 1\n"
           "L 2 3 0 5 5 0\nH 2 1 2\n",
}


@pytest.fixture
def folder(weft):
    """`weft`, beside files that others can refer to."""
    for name, text in {"c.seq": CONTIGS, "m.sxs": MATCHES, "j.scf": JOINS, "m.brm": MAPS}.items():
        weft.write(name, text)
    return weft


def convert(weft, text, *flags):
    weft("import", "g", weft.write("in.vgp", text), "--replace")
    return weft("export", "g", *flags).out


def gfa_lines(weft, kinds):
    rows = weft("export", "g", "--format", "gfa").rows
    return [row for row in rows if row[0] in kinds]


def spelled(weft, graph, *names):
    records = weft("sequence", graph, *names).out.split(">")[1:]
    return ["".join(record.splitlines()[1:]) for record in records]


def test_the_drafts_example(weft):
    assert ":7: a provenance line has four strings" in weft.load("g", EXAMPLE).err
    text = weft("export", "g").out
    assert header_lines(text, "#@+") == ["# ! 2", "# P 2", "# S 4", "@ S 5", "+ S 17"]
    assert data_lines(text) == [" ".join(line.split()) for line in EXAMPLE.splitlines()[7:]]
    old, ours = header_lines(text, "!")
    assert old.startswith("! 7 VGPpair 3 0.1 ") and "saying how file arose" in old
    assert ours.startswith("! 4 weft ")
    weft("validate", "--strict", weft.write("out.irp", text))


@pytest.mark.parametrize("suffix", OWN_FILES)
def test_each_type_comes_back_as_it_was(folder, suffix):
    folder("import", "g", folder.write(f"in.{suffix}", OWN_FILES[suffix]), "--strict")
    text = folder("export", "g", "--strict").out
    assert text.startswith(f"1 {suffix} 1.0\n")
    assert data_lines(text) == data_lines(OWN_FILES[suffix])
    assert header_lines(text, "<=") == header_lines(OWN_FILES[suffix], "<=")
    if suffix != "ala":
        check_sizes(text)
    folder("validate", "--strict", folder.write("out.vgp", text))


def test_group_sizes_are_maxima(weft):
    text = convert(weft, OWN_FILES["irp"])
    assert {"% g # P 2", "% g # S 4", "% g + S 27"} <= set(header_lines(text, "%"))


@pytest.mark.parametrize("source, expected", [
    ("1 ipr 1.0\nP\nF 1 a\nR 2 cc\nQ 1 I\nQ 2 JJ\n", "irp|P|S 1 a|Q 1 I|S 2 cc|Q 2 JJ"),
    ("1 irp 1.0\nP\nS 2 ar\nS 1 Y\n", "irp|P|S 2 an|S 1 N"),
    ("1 10x 1.0\nC 1 2 ac\nF 1 a\nR 1 c\n", "10x|c 1 2 ac|P|S 1 a|S 1 c"),
    ("1 brp 1.0\nS 1 a\nW 1 0 1 0.5\nS 1 c\nW 2 0 1 0.5\n",
     "pbr|S 1 a|L 1 0 1 0.5|S 1 c|L 2 0 1 0.5"),
    ("1 brm 1.0\nM 90 2\nD 3 1 2.5 90\n", "brm|M 90 2|D 2 1 2.5"),
    ("1 3 irp 1 0\ng 1 1 x\nP\nS 1 a\nS 1 c\n", "irp|g 1 1 x|P|S 1 a|S 1 c"),
    ("1 3 seq 1 0\n2 3 10x\ng 2 1 x\nP\nS 1 a\nS 1 c\n", "10x|c 1 1 x|P|S 1 a|S 1 c"),
    ("1 3 seq 1 0\n2 3 pbr\nS 1 a\nW 1 0 1 0.5\n", "pbr|L 1 0 1 0.5|S 1 a"),
    ("1 irp 1.0\ng 5 1 x\nP\nS 1 a\nS 1 c\n", "irp|g 1 1 x|P|S 1 a|S 1 c"),
])
def test_other_spellings_become_the_drafts(weft, source, expected):
    suffix, *lines = expected.split("|")
    text = convert(weft, source)
    assert (text.splitlines()[0], data_lines(text)) == (f"1 {suffix} 1.0", lines)


def test_the_sources_generation_on_request(weft):
    source = "1 3 seq 1 0\n2 3 irp\ng 2 1 x\nP\nS 1 a\nS 1 c\n"
    text = convert(weft, source, "--source-generation")
    assert text.splitlines()[:2] + data_lines(text) == source.splitlines()


@pytest.mark.parametrize("source", [
    "1 3 rmp 1 0\nr 1 2 4 gatc 2 tt\nR 900 2 10 400\nE 2 2 1\nI 2 0.5 1\nO 3\n",
    "1 3 seq 1 0\n2 3 pbr\nS 1 a\nA 1 2\n",
    "1 3 jns 1 0\n< 5 c.seq 3\nJ 1 5 e 2 0 s\nG 100 10\nQ 3\nX 2 4 5\n",
    "1 3 aln 1 0\n2 3 sxs\n< 5 c.seq 3\n< 5 c.seq 3\nT 2\nA 1 2\nI 1 5 5 6 2 6\nW 3 1 2 1\n",
    "1 3 seq 1 1\n~ D H 1 8 INT_LIST\n. why\nS 1 a\nH 1 4\nI 1 x\n. and\nS 1 c\nI 1 x\nS 1 g\n",
])
def test_lines_beyond_the_draft_keep_their_generation(folder, source):
    text = convert(folder, source)
    assert [line for line in text.splitlines() if line[0] not in "#@+!~"] == \
        [line for line in source.splitlines() if line[0] != "~"]
    folder("validate", "--strict", folder.write("out.vgp", text))


@pytest.mark.parametrize("line, program, version", [
    ("! 7 VGPpair 1 0 3 a b 3 now", "7 VGPpair", "3 1.0"),
    ("! 4 7 VGPpair 3 1.2 3 a b 3 now", "7 VGPpair", "3 1.2"),
    ("! 4 tool 1 2 3 a b 3 now", "4 tool", "1 2"),
])
def test_forms_of_provenance(weft, line, program, version):
    text = convert(weft, f"1 seq 1.0\n{line}\nS 1 a\n")
    assert header_lines(text, "!")[0] == f"! {program} {version} 3 a b 3 now"


@pytest.mark.parametrize("text, message", [
    ("1 irp 1.0\nP\nS 4 acg\nS 1 a\n", ":3: S line: a string of 4 characters"),
    ("1 irp 1.0\nP\nS 2 acg\nS 1 a\n", ":3: S line: a string of 2 characters"),
    ("1 seq 1.0\nS 5 acg and\n", ":2: S line"),
    ("1 seq 1.0\nS 7 acg and\n", ':2: the sequence holds " "'),
    ("1 irp 1.0\nP\nS 1 a\n", ":2: a pair has two sequences"),
    ("1 irp 1.0\nS 1 a\nS 1 a\n", ":2: the sequence is in no pair"),
    ("1 seq 1.0\nS 2 ac\nQ 1 I\n", ":3: the Q line has 1 values for 2 bases"),
    ("1 seq 1.0\nQ 1 I\n", ":2: the Q line follows no object"),
    ("1 seq 1.0\nS 1 a\n# S 1\n", ":3: the header line"),
    ("1 seq 1.0\nZ 1\n", ':2: "Z" starts no line'),
    ("1 xyz 1.0\nS 1 a\n", ":1: Weft does not know this type"),
    ("1 10x 1.0\nP\nS 1 a\nS 1 a\n", ":2: the pair is in no cloud"),
    ("1 10x 1.0\nc 2 1 a\nP\nS 1 a\nS 1 a\n", ":2: the group announces 2 members, but 1"),
    ("1 pbr 1.0\nL 1 0 1 1\nS 1 a\nN 1 1 1 1\nA 1 5\n", ':5: the A line holds "5"'),
    ("1 brm 1.0\nM 9 2\nD 2 5 4\n", ":3: the sites are not in ascending order"),
    ("1 brm 1.0\nM 9 1\nD 1 10\n", ":3: a site lies outside"),
    ("1 brm 1.0\nM 9 1\nD 99999999999999 1\n", ":3: D line: a list of 99999999999999"),
    (f"1 sxs 1.0\n{TWO}A 0 1\n", ":4: there is no object 0"),
    (f"1 sxs 1.0\n{TWO}A 1 4\n", ":4: there is no object 4"),
    (f"1 sxs 1.0\n{TWO}A 1 2\nI 0 6 0 6\n", ":5: position 6 is past the end"),
    (f"1 sxs 1.0\n{TWO}A 1 2\nD 1\nD 1\n", ":6: one object has a second D line"),
    ("1 scf 1.0\n< 5 c.seq P 3\n", 'cannot refer to the P lines of "c.seq"'),
    ("1 sxs 1.0\nA 1 2\n", "no < line"),
    ("1 scf 1.0\n< 5 c.seq 3\nB 1 0 1\nG 5\n", ":4: a G line belongs to a join"),
    ("1 scf 1.0\n< 5 c.seq 3\nJ 1 2 e x\n", ":3: each end of a join is s or e"),
    ("1 sml 1.0\n< 5 m.sxs A 3\nL 1 4\n", ":3: there is no object 4"),
    ("1 3 seq 1 1\n~ O S 1 3 DNA\n$ 0\n\x01\x02", "binary ONEcode"),
    ("1 3 aln 2 1\n~ O A 6" + " 3 INT" * 6 + "\nA 0 0 1 0 0 1\n", "FastGA"),
])
def test_errors_name_line_and_cause(folder, text, message):
    assert message in folder("import", "g", folder.write("bad.vgp", text), code=1).err


@pytest.mark.parametrize("header", ["# S 2", "@ S 1", "+ S 3", "# ! 1", "% g + S 1", "# Q 1"])
def test_a_wrong_size_warns(weft, header):
    name = weft.write("in.seq", f"1 seq 1.0\n{header}\ng 1 1 x\nS 2 ac\n")
    assert "in.seq:2: " in weft("import", "g", name).err
    weft("import", "h", name, "--strict", code=1)


@pytest.mark.parametrize("text", ["1 scf 1.0\n< 5 c.seq 4\n", "1 sml 1.0\n< 5 m.sxs A 4\n"])
def test_a_reference_to_a_file_of_another_size_warns(folder, text):
    assert "has 4 objects, but it has 3" in folder("import", "g", folder.write("in", text)).err


def test_validation_lists_every_problem(weft):
    name = weft.write("in.seq", "1 seq 1.0\nS 2 a\nS 1 a\nZ\nS 1 ?\n")
    outcome = weft("validate", name, code=None)
    assert outcome.code != 0
    assert all(f"in.seq:{line}:" in outcome.out + outcome.err for line in (2, 4, 5))


def test_matches_are_edges_and_their_lists_paths(folder):
    folder("import", "g", folder.write("l.sml", OWN_FILES["sml"]))
    assert [row[1:6] for row in gfa_lines(folder, "L")] == \
        [["1", "+", "2", "-", "4M"], ["3", "-", "2", "+", "5M"]]
    assert spelled(folder, "g", "tig1") == ["ACCTTGATT"]


def test_joins_are_gaps_and_their_lists_paths(folder):
    folder("import", "g", folder.write("l.sfl", OWN_FILES["sfl"]))
    assert [row[1:6] for row in gfa_lines(folder, "J")] == \
        [["1", "+", "2", "-", "2"], ["2", "-", "3", "+", "-5"], ["1", "-", "3", "-", "0"]]
    assert spelled(folder, "g", "s1") == ["ACCTTNNCCTTGATT"]


def test_differences_split_into_substitutions_and_indels(weft):
    weft.load("g", "1 sxs 1.0\n< 1 a S 1\n< 1 b S 1\nA 1 1\nI 4 19 0 15\nM 13\nD 3\n", "--strict")
    row = "\t".join(weft("get", "g", "edges").rows[0])
    assert "substitutions:i:1" in row and "indel_bases:i:2" in row


def test_an_unavailable_file_gives_only_the_placeholders_used(weft):
    weft.load("g", f"1 scf 1.0\n< 13 /data/far.seq {10**14}\nJ 7 {10**14} e s\n", "--strict")
    assert [row[:2] for row in gfa_lines(weft, "SJ")] == \
        [["S", "far.seq:7"], ["S", f"far.seq:{10**14}"], ["J", "far.seq:7"]]


def test_references_bind_to_an_earlier_import_and_through_inclusion(weft):
    weft("import", "g", weft.write("c.seq", CONTIGS))
    weft("import", "g", weft.write("d.seq", "1 seq 1.0\n< 9 old/c.seq S 3\nS 2 gg\n"), "--append")
    weft.load("g", "1 scf 1.0\n< 5 d.seq 4\nJ 3 4 e s\n", "--append", "--strict")
    assert [row[1:5] for row in gfa_lines(weft, "J")] == [["3", "+", "d:1", "+"]]


def test_a_reference_may_be_fasta(weft):
    weft.write("c.fa", ">left\nAC\n>right\nGT\n")
    joins = "1 scf 1.0\n< 4 c.fa 2\nJ 2 1 e s\n"
    assert data_lines(convert(weft, joins, "--format", "scf")) == ["J 2 1 e s"]
    assert [row[1:5] for row in gfa_lines(weft, "J")] == [["right", "+", "left", "+"]]


def test_a_prefix_renames_the_files_and_their_references(folder):
    folder("import", "g", folder.write("l.sml", OWN_FILES["sml"]))
    folder("export", "g", "--format", "vgp", "-o", "out", "--strict")
    matches = (folder.cwd / "out.sxs").read_text()
    assert header_lines(matches, "<") == ["< 7 out.seq S 3"] * 2
    assert data_lines(matches) == data_lines(MATCHES)
    folder("import", "h", "out.sml", "--strict")
    assert spelled(folder, "h", "tig1") == ["ACCTTGATT"]


def test_a_selection_is_numbered_anew(folder):
    folder("import", "g", "m.sxs")
    folder("export", "g", "--segments", "2,3", "--format", "vgp", "-o", "cut")
    assert data_lines((folder.cwd / "cut.seq").read_text()) == \
        ["S 6 TCAAGG\tname=2", "S 7 CTTGATT\tname=3"]
    assert bare_lines((folder.cwd / "cut.sxs").read_text()) == ["A 1 2", "I 0 5 5 0"]


def test_a_long_sequence_is_read_in_parts(weft):
    bases = "".join(random.Random(1).choices("acgt", k=700_000))
    lines = [f"S {len(bases)} {bases} long", "S 1 a"]
    assert data_lines(convert(weft, "\n".join(["1 seq 1.0", *lines]))) == lines
    assert "fewer follow" in weft("import", "h", "-", stdin=f"1 seq 1.0\nS 700001 {bases}",
                                  code=1).err


def random_gfa(seed):
    """With overlaps, jumps, reverse steps, loops, parallel links and stated overlaps."""
    rng = random.Random(seed)
    names = [f"s{i}%" for i in range(5)] + ["3", "1"]
    lines = [["S", name, "".join(rng.choices("ACGTRn", k=rng.randint(3, 9)))] for name in names]
    lines += [["S", "bare", "*", "CO:Z:two words", "LN:i:6"], ["S", "unknown", "*"]]
    lines += [["C", "3", "-", "1", "+", "0", "*"], ["L", "bare", "-", "unknown", "+", "*"]]
    for number in range(8):
        steps = [(rng.choice(names), rng.choice("+-")) for _ in range(rng.randint(1, 6))]
        text, stated = "".join(steps[0]), []
        for before, after in zip(steps, steps[1:]):
            jump = number % 2 and rng.random() < 0.4
            join = rng.choice(["*", "4", "-1"] if jump else ["*", "0M", "3M", "1M1I1M", "2M1D"])
            lines.append(["J" if jump else "L", *before, *after, join])
            text += ",;"[bool(jump)] + "".join(after)
            stated.append("7J" if jump else "1M")
        lines.append(["P", f"p{number}", text, ",".join(stated) if number > 5 and stated else "*"])
    return "".join("\t".join(line) + "\n" for line in lines)


def check_trip_through_vgp(weft, gfa):
    weft.load("g", gfa)
    weft("export", "g", "--format", "vgp", "-o", "out")
    files = sorted(path.name for path in weft.cwd.glob("out.*"))
    for name in files:
        check_sizes((weft.cwd / name).read_text())
    weft("import", "back", *files, "--strict")
    rows = weft("export", "back", "--format", "gfa").rows

    def graph_lines(all_rows):
        return sorted(row for row in all_rows if row[0] in ("S", "L", "J"))

    assert graph_lines(rows) == graph_lines(line.split("\t") for line in gfa.splitlines())
    weft.load("again", "".join("\t".join(row) + "\n" for row in rows))
    names = [row[0] for row in weft("paths", "g").rows]
    assert spelled(weft, "again", *names) == spelled(weft, "g", *names)


@pytest.mark.parametrize("seed", range(6))
def test_gfa_survives_the_trip(weft, seed):
    check_trip_through_vgp(weft, random_gfa(seed))


def test_walks_survive_the_trip(weft):
    walk = "W\tNA1\t2\tchr1\t100\t104\t>a<b\n"
    check_trip_through_vgp(weft, f"S\ta\tAC\nS\tb\tGT\nL\ta\t+\tb\t-\t0M\n{walk}")
    assert walk in weft("export", "back", "--format", "gfa").out


def test_a_real_pangenome_survives_the_trip(weft, corpus):
    check_trip_through_vgp(weft, next(corpus.rglob("chr6.C4.gfa")).read_text())


def test_pairs_come_from_their_constraints(weft):
    def fastq(end, reads):
        return weft.write(f"r{end}.fq", "".join(
            f"@M:1:F:{lane}:1:1:{index}/{end}\n{bases}\n+\n{'I' * len(bases)}\n"
            for index, (lane, bases) in enumerate(zip((1, 2, 1), reads))))

    weft("convert", fastq(1, ["AA", "CC", "GG"]), fastq(2, ["T", "G", "R"]), "--paired",
         "--by-lane", "-o", "reads.irp")
    text = (weft.cwd / "reads.irp").read_text()
    lines = [line[:3] if line[0] == "g" else line for line in bare_lines(text)]
    assert [line for line in lines if line[0] != "Q"] == \
        ["g 2", "P", "S 2 AA", "S 1 T", "P", "S 2 GG", "S 1 N", "g 1", "P", "S 2 CC", "S 1 G"]
    check_sizes(text)
    weft("validate", "--strict", "reads.irp")


@pytest.mark.parametrize("suffix", ["irp", "10x", "pbr", "brm", "sxs", "sxr", "scf", "sml"])
def test_a_type_that_can_express_nothing_is_an_error(weft, suffix):
    weft.load("g", "S\ta\tACGT\n")
    assert "nothing" in weft("export", "g", "--format", suffix, code=1).err


def test_real_files_come_back(weft, corpus):
    files = [corpus / "vgp" / "test.aln", *(corpus / "onecode").glob("*.*")]
    for file in files:
        weft("import", "g", file, "--replace")
        text = weft("export", "g").out
        # The groups of test.aln are miscounted.
        kept = [[line for line in data_lines(each) if line[0] != "g"]
                for each in (text, file.read_text())]
        assert kept[0] == kept[1], file
        assert header_lines(text, "12~>") == header_lines(file.read_text(), "12~>")
    for file in (corpus / "onecode" / "binary").iterdir():
        assert "binary ONEcode" in weft("import", "h", file, code=1).err


def test_a_cigar_is_checked_without_the_sequences(weft):
    text = "1 sxs 1.0\n< 1 a S 1\n< 1 b S 1\nA 1 1\nI 4 19 0 15\nC 10 2M1I9M1D3M\n"
    weft.load("g", text, "--strict")
    outcome = weft.load("h", text.replace("C 10 2M1I9M1D3M", "C 3 14M"))
    assert ":6: the CIGAR spans 14 and 14 bases, but the intervals 15 and 15" in outcome.err


def test_references_that_differ_only_in_their_folder_warn(weft):
    text = "1 sxs 1.0\n< 7 a/r.seq S 1\n< 7 b/r.seq S 1\nA 1 1\n"
    assert '"a/r.seq" and "b/r.seq" are taken for one file' in weft.load("g", text).err
    weft.load("h", text.replace("7 b/", "9 ./a/"), "--strict")


def test_a_position_past_the_end_of_a_molecule_warns(folder):
    text = OWN_FILES["sxr"].replace("400 10", "902 10")
    assert ':5: position 902 is past the end of molecule "1", which is 900.5 long' in \
        folder("import", "g", folder.write("in.sxr", text)).err


def test_a_cigar_without_intervals_is_left_out_of_ala(folder):
    source = folder.write("in.sxs", f"1 sxs 1.0\n{TWO}A 1 2\nC 2 4M\n")
    assert "1 alignments that do not fit" in folder("convert", source, "-o", "out.ala").err
    folder("validate", "--strict", "out.ala")


@pytest.mark.parametrize("target", ["gfa2", "daf", "ala", "gaf1999"])
def test_matches_without_intervals_are_reported_where_a_format_needs_them(weft, target):
    weft.write("c.seq", CONTIGS)
    weft("import", "g", weft.write("m.sxs", f"1 sxs 1.0\n{TWO}A 1 2\nA 2 3\nI 0 5 5 0\nA 1 3\n"))
    assert "2 unknown match intervals" in weft("export", "g", "--format", target).err
    weft("export", "g", "--format", target, "--strict", code=1)
    assert "intervals" not in weft("export", "g", "--format", "sxs").err
