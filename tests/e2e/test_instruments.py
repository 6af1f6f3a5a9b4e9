"""PacBio and other SAM or BAM files, and Bionano BNX."""

import gzip
import random
import shutil
import subprocess

import pytest

from harness import DATA
from vgp_files import bare_lines, check_sizes, header_lines

SUBREADS = (DATA / "matrix" / "sample.sam").read_text()
MOLECULES = (DATA / "matrix" / "sample.bnx").read_text()
# Pulse widths are held between 1 and 4, and a cell's reads come together.
PBR = ["g 2 2 m1",
       "L 7 0 5 0.8", "S 5 ACGTA", "N 5.5 10 4.25 8", "A 5 12344",
       "L 7 48 50 0.8", "S 2 TT", "N 5.5 10 4.25 8", "A 2 21",
       "g 1 2 m2",
       "L 3 10 13 0.75", "S 3 GGC", "N 6 7 8 9", "A 3 144"]
ALIGNED = """\
@SQ|SN:ref|LN:50
p|99|ref|3|255|1S2M1D2M|=|20|20|AACCG|ABCDE|NM:i:1
p|147|ref|20|255|3M2S|=|3|-20|GGTTT|FGHIJ
""".replace("|", "\t")


def as_bam(sam):
    if not shutil.which("samtools"):
        pytest.skip("samtools is not installed")
    return subprocess.run(["samtools", "view", "-b", "--no-PG", "-"], input=sam.encode(),
                          capture_output=True, check=True).stdout


def converted(weft, content, suffix, *flags):
    weft("convert", weft.write("input", content), "-o", f"out.{suffix}", *flags)
    weft("validate", "--strict", "input", f"out.{suffix}")
    text = (weft.cwd / f"out.{suffix}").read_text()
    check_sizes(text)
    return text


@pytest.mark.parametrize("encode", [str.encode, as_bam])
def test_subreads_with_pulses(weft, encode):
    text = converted(weft, encode(SUBREADS), "pbr", "--pulses")
    assert bare_lines(text) == PBR
    assert header_lines(text, "!")[0] == "! 7 baz2bam 3 6.0 14 baz2bam m1.baz 0"


def test_subreads_without_pulses(weft):
    assert bare_lines(converted(weft, SUBREADS, "pbr")) == \
        [line for line in PBR if line[0] not in "NA"]


def test_aligned_and_consensus_reads_keep_the_instruments_orientation(weft):
    sam = "@SQ|SN:r|LN:9\nm/4/ccs|16|r|1|60|3M|*|0|0|AAC|*|zm:i:4|rq:f:1|sn:B:f,1,2,3,4|" \
          "pw:B:C,1,2,3\n".replace("|", "\t")
    assert bare_lines(converted(weft, sam, "pbr", "--pulses")) == \
        ["g 1 1 m", "L 4 0 3 1", "S 3 GTT", "N 1 2 3 4", "A 3 123"]


def test_a_bam_of_several_batches(weft):
    rng = random.Random(1)
    reads = ["".join(rng.choices("ACGT", k=30_000)) for _ in range(40)]
    bam = as_bam("".join(f"m/{well}/0_30000\t4\t*\t0\t255\t*\t*\t0\t0\t{bases}\t*\tzm:i:{well}"
                         "\trq:f:0.5\n" for well, bases in enumerate(reads)))
    weft.load("g", bam, "--strict")
    lines = bare_lines(weft("export", "g", "--format", "pbr").out)
    assert lines[2::2] == [f"S 30000 {bases}" for bases in reads]
    cut = gzip.decompress(bam)[:-5]
    assert ":40: the BAM file is cut off" in weft("import", "h", "-", stdin=cut, code=1).err


@pytest.mark.parametrize("encode", [str.encode, as_bam])
def test_alignments_become_reads_placements_and_pairs(weft, encode):
    text = converted(weft, encode(ALIGNED), "irp")
    assert bare_lines(text) == ["P", "S 5 AACCG", "Q 5 ABCDE", "S 5 AAACC", "Q 5 JIHGF"]
    weft("import", "g", "input")
    assert bare_lines(weft("export", "g", "--format", "sxs").out) == \
        ["A 3 1", "I 2 7 1 5", "C 6 2M1D2M", "D 1", "A 3 2", "I 19 22 5 2", "C 2 3M"]
    records = [row[:11] for row in weft("export", "g").rows if not row[0].startswith("@")]
    assert records == [line.split("\t")[:11] for line in ALIGNED.splitlines()[1:]]


@pytest.mark.parametrize("sample", ["caf", "daf", "gaf", "gff", "gfa", "irp", "sam"])
def test_our_own_bam_is_valid(weft, sample):
    weft("convert", DATA / "matrix" / f"sample.{sample}", "-o", "out.bam")
    weft("validate", "--strict", "out.bam")


def test_two_colours_are_merged_and_brm_keeps_the_first(weft):
    bnx = "# BNX File Version:|1.3\n# Label Channels:|2\n# Nickase Recognition Site 1:|gc\n" \
          "# Nickase Recognition Site 2:|tt\n0|1|90\n1|10|50|90\n2|30|90\nQX11|1|2\nQX21|3\n"
    weft.load("g", bnx.replace("|", "\t"), "--strict")
    outcome = weft("export", "g")
    assert bare_lines(outcome.out) == ["M 90 2", "D 2 10 50", "N 2 1 2"]
    assert "sites of further enzymes" in outcome.err


def test_molecules_become_maps(weft):
    text = converted(weft, MOLECULES, "brm")
    assert header_lines(text, "=") == ["= 6 cttaag"]
    assert bare_lines(text) == [
        "M 150000 3", "D 3 1200 40500.5 149000", "N 3 12.5 30 7.25", "A 3 300 720.75 180",
        "M 20000 0", "D 0",
        "M 98000.25 1", "D 1 0", "N 1 9", "A 1 210"]
    assert "M 98000.25 1\tname=7\n" in text


@pytest.mark.parametrize("text, old, new, message", [
    (MOLECULES, "149000.00\t150000.00", "149000.00", ":12: the labels must end with"),
    (MOLECULES, "\t30.00\t7.25", "\t30.00", ":13: the QX11 line has 2 values for 3 labels"),
    (MOLECULES, "1200.00", "1200,00", ':12: expected a number, but found "1200,00"'),
    (MOLECULES, "1\t20000.00\nQX11\nQX12\n", "", ":15: the molecule has no line for channel 1"),
    (MOLECULES, "Molecules:\t3", "Molecules:\t4", ":4: the header announces 4 molecules"),
    (SUBREADS, "C,1,2,3,4,200", "C,1,2", ":5: there are 2 pulse widths for 5 bases"),
    (SUBREADS, "!!!!!", "!!", ":5: there are 2 qualities for 5 bases"),
    (SUBREADS, "\tpw:B:C,2,1", "", ":7: read \"m1/7/48_50\" lacks the tag pw or sn"),
    (ALIGNED, "SN:ref", "SN:other", ':2: no @SQ line lists the reference "ref"'),
    (ALIGNED, "3M2S", "3M", ":3: the CIGAR spans 3 of 5 bases"),
], ids=range(10))
def test_faults_name_line_and_cause(weft, text, old, new, message):
    outcome = weft("import", "g", "-", "--strict", "--pulses", stdin=text.replace(old, new), code=1)
    assert message in outcome.err


def sam_lines(text):
    return [line for line in text.splitlines() if not line.startswith("@PG")]


@pytest.mark.parametrize("encode", [str.encode, as_bam])
def test_pacbio_tags_and_read_groups_come_back(weft, encode):
    sam = """\
@HD|VN:1.6|SO:unsorted|pb:5.0.0
@RG|ID:a|PL:PACBIO|DS:READTYPE=SUBREAD;Ipd:CodecV1=ip|PU:m
m/7/0_3|4|*|0|0|*|*|0|0|ACG|*|RG:Z:a|zm:i:7|qs:i:0|qe:i:3|rq:f:0.8|sn:B:f,5.5,10,4.25,8\
|pw:B:C,1,2,200|ip:B:C,9,8,7|dq:Z:+,-|fi:B:C
""".replace("|", "\t")
    weft.load("g", encode(sam), "--strict")
    assert "1 groups" in (outcome := weft("export", "g", "--format", "sam")).err
    assert sam_lines(outcome.out) == sam_lines(sam)
    outcome = weft("export", "g", "--format", "pbr")
    assert "4 tags with a value for each base" in outcome.err and "ip:B" not in outcome.out


def test_floats_keep_their_digits(weft):
    sam = "m/4/ccs|4|*|0|0|*|*|0|0|A|*|zm:i:4|rq:f:0.9999996|sn:B:f,10.123456,2,3,4|pw:B:C,1\n"
    assert bare_lines(converted(weft, sam.replace("|", "\t"), "pbr", "--pulses")) == \
        ["g 1 1 m", "L 4 0 1 0.9999996", "S 1 A", "N 10.123456 2 3 4", "A 1 1"]


@pytest.mark.parametrize("encode", [str.encode, as_bam])
def test_references_flags_and_mapping_qualities_come_back(weft, encode):
    # Sorted by position, a read's further records may come before its primary one.
    sam = """\
@HD|VN:1.6|SO:unsorted
@SQ|SN:unused|LN:9
@SQ|SN:ref|LN:50|M5:0123456789abcdef0123456789abcdef|AS:v1
r|256|ref|1|0|4M|*|0|0|AACG|*|tp:A:S
r|2064|ref|10|7|2S2M|*|0|0|CGTT|*
r|1024|ref|20|60|4M|*|0|0|AACG|*|NM:i:0|tp:A:P
failed|516|*|0|0|*|*|0|0|TT|*
""".replace("|", "\t")
    weft.load("g", encode(sam), "--strict")
    assert sam_lines(weft("export", "g", "--format", "sam", "--strict").out) == sam_lines(sam)


def test_a_reference_from_fasta_is_no_read(weft):
    weft("import", "g", weft.write("ref.fa", ">unused\nACGT\n"),
         weft.write("in.sam", "@SQ\tSN:unused\tLN:4\n" + ALIGNED))
    rows = weft("export", "g", "--format", "sam").rows
    assert [row[0] for row in rows if row[0][0] != "@"] == ["p", "p"]


@pytest.mark.parametrize("place", ["3\t60\t*", "0\t60\t2M"])
def test_a_mapped_record_without_an_alignment_warns(weft, place):
    sam = f"@SQ\tSN:ref\tLN:9\nr\t0\tref\t{place}\t*\t0\t0\tAC\t*\n"
    assert ':2: read "r" is mapped but lacks a position or CIGAR' in weft.load("g", sam).err


def test_runs_whose_files_share_a_name_keep_their_molecules_apart(weft):
    files = []
    for run in "abc":
        (weft.cwd / run).mkdir()
        files.append(weft.write(f"{run}/Molecules.bnx", MOLECULES))
    weft("import", "g", *files, "--strict")
    names = [row[0] for row in weft("get", "g", "maps").rows]
    assert len(set(names)) == 9


def test_a_repeated_molecule_id_warns(weft):
    outcome = weft.load("g", MOLECULES.replace("0\t7\t", "0\t2\t"))
    assert ':19: an earlier molecule has the id "2" too' in outcome.err


def test_a_read_past_the_end_warns_unless_the_reference_is_circular(weft):
    sam = "@SQ\tSN:ref\tLN:3\nr\t0\tref\t2\t9\t4M\t*\t0\t0\tACGT\t*\n"
    assert ":2: the read ends at 5, past the 3 bases of ref" in weft.load("g", sam).err
    circular = sam.replace("LN:3", "LN:3\tTP:circular")
    weft.load("h", circular, "--strict")
    assert sam_lines(weft("export", "h", "--format", "sam").out)[1:] == sam_lines(circular)


def test_reads_without_their_mates_are_counted(weft):
    half = "".join(ALIGNED.splitlines(keepends=True)[:2])
    assert "1 paired reads have no mate in the file" in weft.load("g", half).err
    weft.load("h", half, "--strict")


@pytest.mark.parametrize("tags", ["rq:i:1", "rq:f:1|sn:B:f,1,2,3,4|cw:Z:9",
                                  "rq:f:1|sn:B:f,1,2,3|cw:Z:12"])
def test_odd_tags_still_give_a_valid_pbr(weft, tags):
    sam = f"m/1/0_2|4|*|0|0|*|*|0|0|AC|*|zm:i:1|{tags}\n".replace("|", "\t")
    assert bare_lines(converted(weft, sam, "pbr")) == ["g 1 1 m", "L 1 0 2 1", "S 2 AC"]
