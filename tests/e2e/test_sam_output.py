"""SAM and BAM out, as samtools sees them."""

import random
import shutil
import subprocess

import pytest

from harness import DATA

pytestmark = pytest.mark.skipif(not shutil.which("samtools"), reason="samtools is not installed")

MULTI_ALIGNMENT = [
    ("Fragment0", 1, "ata-aagtgagaccttttcctgatagcg-tctacca-tgaaag-atgt"),
    ("Fragment1", 1, "aca-aagtgagaccttttc-tgatagcg-tctacca-tgaa"),
    ("Fragment2", 6, "agtgagaccttttc-tgataggg-tccaccattgaaag-atgt"),
    ("Fragment3", 29, "ctctacca-tgaaag-at")]
CONSENSUS = "ANA-AAGTGAGACCTTTTC-TGATAGCG-TCTACCA-TGAAAG-ATGT"


def contig(name, number, row, rest=""):
    return (f"<contig> {name} {number} {len(row.replace('-', ''))} {len(row)}\n"
            f"<sequence> {row} </sequence> {rest} </contig>\n")


def samtools(weft, *arguments):
    done = subprocess.run(["samtools", *arguments], cwd=weft.cwd, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return [line.split("\t") for line in done.stdout.splitlines()]


def records(weft, source):
    """Those of the BAM, which must be those of the SAM."""
    for output in ("out.bam", "out.sam"):
        weft("convert", source, "-o", output)
    found = samtools(weft, "view", "out.bam")
    assert found == samtools(weft, "view", "out.sam")
    return found


def test_multi_alignment_is_read_sorted_and_indexed(weft):
    layout = " ".join(f"{number}({column},{column + len(row) - 1})"
                      for number, (_, column, row) in reversed(list(enumerate(MULTI_ALIGNMENT))))
    text = "".join(contig(name, number, row)
                   for number, (name, _, row) in enumerate(MULTI_ALIGNMENT))
    found = records(weft, weft.write(
        "in.gaf", text + contig("Multi1", 4, CONSENSUS, f"<layout> {layout} </layout>")))
    assert sorted(fields[:6] for fields in found) == [
        ["Fragment0", "0", "Multi1", "1", "255", "18M1I25M"],
        ["Fragment1", "0", "Multi1", "1", "255", "37M"],
        ["Fragment2", "0", "Multi1", "5", "255", "29M1I10M"],
        ["Fragment3", "0", "Multi1", "27", "255", "1I15M"]]
    samtools(weft, "quickcheck", "out.bam")
    samtools(weft, "sort", "-o", "sorted.bam", "out.bam")
    samtools(weft, "index", "sorted.bam")
    assert samtools(weft, "idxstats", "sorted.bam")[0] == ["Multi1", "43", "4", "0"]
    assert [fields[0] for fields in samtools(weft, "view", "sorted.bam", "Multi1:42-43")] == [
        "Fragment0", "Fragment2"]


def test_caf_mates_clips_and_qualities(weft):
    assert records(weft, DATA / "matrix" / "sample.caf") == [
        ["clone1", "99", "unitig", "2", "255", "1S10M1S", "=", "12", "20", "GATTACAGGCTA",
         "-5@IIGDB?70*", "rn:Z:clone1.f"],
        ["clone2.f", "0", "unitig", "6", "255", "2S4M1I8M", "*", "0", "0", "TTCAGGACTATTCGA", "*"],
        ["clone1", "147", "unitig", "12", "255", "10M2S", "=", "2", "-20", "ATTCGATGCANN", "*",
         "rn:Z:clone1.r"]]


def test_a_mate_without_a_place_stands_beside_the_other(weft):
    text = (contig("a", 0, "ACGT") + contig("b", 1, "GGA")
            + contig("c", 2, "TTACGT", "<layout> 0(6,3) </layout>")
            + "<relation> 0 opposite distance 0 0 (5,9) </relation>\n<constraint> 0 1 0\n")
    assert [fields[:9] for fields in records(weft, weft.write("in.gaf", text))] == [
        ["a", str(0x1 | 0x8 | 0x10 | 0x40), "c", "3", "255", "4M", "=", "3", "0"],
        ["a", str(0x1 | 0x4 | 0x20 | 0x80), "c", "3", "0", "*", "=", "3", "0"]]


def test_fragments_have_hard_clips_and_keep_their_tags(weft):
    text = ("H\tVN:Z:2.0\nS\tu,1\t8\tACGTACGT\nF\tu,1\tr@1+\t0\t6\t0\t8\t2M2I4M\tNM:i:2\n"
            "F\tu,1\tr@1-\t1\t8$\t3\t10\t1M1I2M1D3M\n")
    assert [fields[:6] + fields[9:] for fields in records(weft, weft.write("in.gfa2", text))] == [
        ["r%401", "0", "u%2C1", "1", "255", "2M2I4M", "*", "*", "NM:i:2"],
        ["r%401", "272", "u%2C1", "2", "255", "1M1I2M1D3M3H", "*", "*"]]


def test_solid_reads_have_colour_tags(weft):
    # After the primer's T, colour 2 gives C. R3 lies upstream of F3, on its strand.
    text = ("##solid-gff-version 0.2\n##Type solid_read chr\n##primer-base F3=T,R3=G\n"
            "1_2_3_R3\tsolid\tread\t11\t14\t.\t+\t.\tg=A013;q=9,9,9,9\n"
            "1_2_3_F3\tsolid\tread\t101\t109\t.\t+\t.\tg=C10033221;q=1,2,3,4,5,6,7,8,9\n")
    second, first = records(weft, weft.write("in.gff", text))
    assert first[:2] + first[3:10] == [
        "1_2_3", str(0x1 | 0x2 | 0x40), "101", "255", "9M", "=", "11", "-99", "CAAATAGAC"]
    assert {"CS:Z:T210033221", "CQ:Z:\"#$%&'()*"} <= set(first[11:])
    assert second[1] == str(0x1 | 0x2 | 0x80) and "CS:Z:G2013" in second[11:]


def test_reads_without_a_layout_are_unmapped(weft):
    rng = random.Random(8)
    reads = ["".join(rng.choices("ACGT", k=3000)) for _ in range(400)]  # Many BGZF blocks.
    weft.write("in.fa", "".join(f">r{number}\n{bases}\n" for number, bases in enumerate(reads)))
    assert [(fields[0], fields[1], fields[9]) for fields in records(weft, "in.fa")] == [
        (f"r{number}", "4", bases) for number, bases in enumerate(reads)]
