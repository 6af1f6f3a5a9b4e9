"""FASTQ in and out, read pairs and 10x clouds."""

import gzip

import pytest

from harness import DATA

SPACER = "TTTTTTT"


def fastq(*reads):
    """Each read is a title, bases and perhaps qualities."""
    return "".join(f"@{title}\n{bases}\n+\n{''.join(rest) or 'I' * len(bases)}\n"
                   for title, bases, *rest in reads)


def convert(weft, forward, reverse, output, *flags):
    """The data lines of the VGP file that two FASTQ files become, and the warnings."""
    files = [weft.write(f"r{side}.fq.gz", gzip.compress(text.encode()))
             for side, text in ((1, forward), (2, reverse))]
    warnings = weft("convert", *files, "--paired", *flags, "-o", output).err
    weft("validate", "--strict", output)
    lines = (weft.cwd / output).read_text().splitlines()
    # Names and attributes follow a tab, as free text.
    return [line.split("\t")[0] for line in lines if line[0].isalpha()], warnings


def test_a_file_comes_back_as_it_was(weft):
    text = ((DATA / "matrix" / "sample.fastq").read_text()
            + "@twin\tBX:Z:A  x\nacgR\n+twin\tBX:Z:A  x\n!~@+\n"
            + fastq(("twin", "T"), ("none", "")))
    weft.load("g", text, "--strict")
    assert weft("export", "g", "--strict").out == text


def test_wrapped_qualities_may_look_like_titles(weft):
    weft.load("g", "@a\nAC\nGT\n+\n@+\n@I\n\n@b\nA\n+\n+", "--strict")
    assert weft("export", "g").out == fastq(("a", "ACGT", "@+@I"), ("b", "A", "+"))


def test_other_formats_get_qualities_of_zero_or_their_own(weft):
    weft.load("g", "S\ta\tACG\nS\tb\t*\n")
    exported = weft("export", "g", "--format", "fastq")
    assert exported.out == fastq(("a", "ACG", "!!!"))
    assert "no Phred qualities" in exported.err and "segments without bases" in exported.err
    weft.load("s", "r\tsolid\tread\t1\t3\t.\t-\t.\tg=A13;q=40,-1,10\n")
    assert weft("export", "s", "--format", "fastq").out == fastq(("r", "ACG", "I!+"))


@pytest.mark.parametrize("text, message", [
    ("@a\nACGT\n+\nIII\n@next\nA\n+\nI\n", 'x.fq:1: read "a" has 4 bases but 3 qualities'),
    ("@a\nAC\n+\nIII\n", 'x.fq:1: read "a" has 2 bases but 3 qualities'),
    ("@a\nAC\n+\n", "x.fq:1: read \"a\" has 2 bases but 0"),
    ("@a\nA\n+\nI\n@b\nAC\n", "x.fq:5: the file ends before"),
    ("@a\nA\n+b\nI\n", 'x.fq:3: the "+" line names "b"'),
    ("@a\nACG\n+\nI I\n", "x.fq:4: qualities run from"),
    ("@a\nA\n@b\nA\n+\nI\n", "x.fq:3: expected bases"),
    ("@a\nA\n+\nI\nI\n", "x.fq:5: expected a title"),
    ("@\nA\n+\nI\n", "x.fq:1: the read has no name"),
    ("@a\nT0123\n+\nIIII\n", "x.fq:2: the read is in colour space"),
])
def test_a_broken_record_is_an_error(weft, text, message):
    assert message in weft("import", "g", weft.write("x.fq", text), code=1).err


@pytest.mark.parametrize("forward, reverse", [
    ("{}/1", "{}/2"), ("{} 1:N:0:A", "{} 2:N:0:A"), ("SRR1.{}.1", "SRR1.{}.2")])
def test_two_files_become_pairs(weft, forward, reverse):
    first = [(forward.format(1), "ACGTA", "ABCDE"), (forward.format(2), "GC", "@+")]
    second = [(reverse.format(1), "GTT", "!#~"), (reverse.format(2), "N", "I")]
    lines, _ = convert(weft, fastq(*first), fastq(*second), "reads.irp")
    assert lines == ["P", "S 5 ACGTA", "Q 5 ABCDE", "S 3 GTT", "Q 3 !#~",
                     "P", "S 2 GC", "Q 2 @+", "S 1 N", "Q 1 I"]
    weft("convert", "r1.fq.gz", "r2.fq.gz", "--paired", "-o", "both.fq")
    assert (weft.cwd / "both.fq").read_text() == fastq(first[0], second[0], first[1], second[1])


def test_pairs_are_grouped_by_lane_without_qualities(weft):
    titles = ["M1:7:FCA:1:11:5:6", "M1:7:FCA:1:11:5:7", "M1:7:FCB:1:11:5:6", "SRR1.4 HWI:3:1:2:3#0"]
    lines, _ = convert(weft, fastq(*zip(titles, "ACGT")), fastq(*zip(titles, "TGCA")), "reads.irp",
                       "--by-lane", "--no-qualities")
    assert lines == ["g 2 5 FCA:1", "P", "S 1 A", "S 1 T", "P", "S 1 C", "S 1 G",
                     "g 1 5 FCB:1", "P", "S 1 G", "S 1 C", "g 1 5 HWI:3", "P", "S 1 T", "S 1 A"]


@pytest.mark.parametrize("files, flags, message", [
    (["a/1 b/1", "a/2"], [], "1.fq: paired files of unequal length: 1 reads here, and 2 in 0.fq"),
    (["a/1", "a/2 b/2"], [], "2 reads here, and 1 in 0.fq"),
    (["a/1 b/1", "a/2 c/2"], [], '1.fq:5: the names of pair 2 do not match: "c/2" here, and "b/1"'),
    (["a/2", "a/1"], [], "do not match"),
    (["a/1", "a/1"], [], "do not match"),
    (["SRR1.1", "SRR1.2"], [], "do not match"),
    (["a/1"], [], "needs two FASTQ files"),
    (["a", "a"], ["--by-lane"], "0.fq:1: cannot group by lane"),
])
def test_files_that_do_not_pair_are_an_error(weft, files, flags, message):
    paths = [weft.write(f"{number}.fq", fastq(*((name, "A") for name in names.split())))
             for number, names in enumerate(files)]
    assert message in weft("convert", *paths, "--paired", *flags, "-o", "x.irp", code=1).err
    assert not (weft.cwd / "x.irp").exists()


def clouds(weft, barcodes, *flags):
    """Each cloud's pairs by number, which is the length of their reads."""
    forward = fastq(*((f"r{n}", barcode + SPACER + "G" * n, "#" * 23 + "I" * n)
                      for n, barcode in enumerate(barcodes, 1)))
    reverse = fastq(*((f"r{n}", "C" * n) for n in range(1, len(barcodes) + 1)))
    lines, warnings = convert(weft, forward, reverse, "reads.10x", "--clouds", *flags)
    found = {}
    while lines:
        _, count, _, barcode = lines.pop(0).split()
        for _ in range(int(count)):
            n = int(lines[1].split()[1])
            assert lines[:5] == ["P", f"S {n} {'G' * n}", f"Q {n} {'I' * n}", f"S {n} {'C' * n}",
                                 f"Q {n} {'I' * n}"]
            found.setdefault(barcode, []).append(n)
            del lines[:5]
    return found, warnings


def test_clouds_are_corrected_against_a_whitelist(weft):
    a, b, c = "A" * 16, "A" * 14 + "CC", "ACGT" * 4
    weft.write("whitelist.txt", f"{a}\n{b}\n{c}\n")
    between = "A" * 15 + "C"
    found, warnings = clouds(
        weft, [c, a, "T" + a[1:], between, "N" + c[1:], "NN" + c[2:], "TT" + a[2:], b],
        "--whitelist", "whitelist.txt")
    assert found == {a: [2, 3], b: [8], c: [1, 5]}
    assert "3 of 8 pairs have no valid barcode" in warnings


def test_clouds_are_corrected_against_the_frequent_barcodes(weft):
    a, c = "ACGT" * 4, "C" * 16
    found, _ = clouds(weft, [a] * 20 + [c] * 3 + [a[:-1] + "A"] * 2 + ["G" + c[1:], "T" * 16])
    assert found == {a: [*range(1, 21), 24, 25], c: [21, 22, 23, 26]}


def test_symbols_that_are_no_bases_become_n(weft):
    weft.load("g", "S\ta\tAC=G.\n")
    outcome = weft("export", "g", "--format", "fastq")
    assert outcome.out == fastq(("a", "ACNG.", "!!!!!"))
    assert "1 bases that are no letters" in outcome.err
    weft.load("back", outcome.out, "--strict")
