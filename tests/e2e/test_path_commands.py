"""The path and walk commands as a user sees them. Unit tests check the answers at large."""

import pytest

from harness import DATA
from manual import examples_of, run_example

# h2 has the other allele of a SNP and is stored backwards; h3 is in two fragments, and repeats c.
GRAPH = """\
H|VN:Z:1.1|RS:Z:ref
S|a|ACGTA
S|x|C
S|y|T
S|b|GGATC
S|c|TTAG
S|spare|AA
L|a|+|x|+|0M
L|a|+|y|+|0M
L|x|+|b|+|0M
L|y|+|b|+|0M
L|b|+|c|+|0M
L|c|+|c|+|0M
L|c|+|spare|+|0M
W|ref|0|chr|0|15|>a>x>b>c
W|s|1|h1|100|115|>a>x>b>c
W|s|2|h2|0|15|<c<b<y<a
W|t|1|h3|0|5|>a
W|t|1|h3|50|63|>b>c>c
""".replace("|", "\t")


@pytest.fixture(scope="module")
def run(module_weft):
    module_weft.load("g", GRAPH, "--strict")
    return lambda command, *arguments, **options: module_weft(command, "g", *arguments, **options)


def lines(outcome):
    return [" ".join(row) for row in outcome.rows]


def test_paths_are_filtered_by_every_flag(run):
    assert len(run("paths").rows) == 5
    assert lines(run("paths", "--sample", "s", "--sample", "ref", "--haplotype", "1")) == [
        "s#1#h1 s 1 h1 100 115 15 4"]
    assert "no path passes" in run("paths", "--sample", "t", "--contig", "h1").err
    assert [row["start"] for row in run("paths", "--path", "t#1#h3", "--json").objects] == [0, 50]
    assert 'did you mean "ref"' in run("paths", "--sample", "rfe", code=1).err


def test_sequence_writes_fasta(run):
    assert run("sequence", "chr", "h1:105-107", "--walk", "<y<a", "--width", "5").out.split() == [
        ">ref#0#chr", "ACGTA", "CGGAT", "CTTAG", ">s#1#h1:105-107", "ACG", ">walk1", "ATACG", "T"]
    bed = "chr\t0\t4\tgene\t0\t-\nh3\t3\t52\n"
    assert run("sequence", "--bed", "-", stdin=bed).out.splitlines() == [
        ">ref#0#chr:1-4/rc gene", "ACGT", ">t#1#h3:4-5", "TA", ">t#1#h3:51-52", "GG"]
    assert "from a+ to b+" in run("sequence", "--walk", ">a>b", code=1).err
    run("sequence", code=2)


def test_locate_writes_bed(run):
    assert lines(run("locate", "y", "c", "--sample", "s#2", "--path", "t#1#h3")) == [
        "s#2#h2 9 10 y 0 -", "s#2#h2 0 4 c 0 -", "t#1#h3 55 59 c 0 +", "t#1#h3 59 63 c 0 +"]
    assert "no path visits" in run("locate", "spare").err
    run("locate", "absent", code=1)


def test_lift_lists_chains_and_what_is_left(run, module_weft):
    assert lines(run("lift", "--region", "chr:4-8", "--to", "s")) == [
        "s#1#h1 103 108 ref#0#chr:4-8 5 +", "s#2#h2 7 12 ref#0#chr:4-8 4 -"]
    snp = run("lift", "--region", "chr:6", "--to", "h2")
    assert snp.rows == [] and "ref#0#chr:6-6 is unmapped" in snp.err
    outcome = run("lift", "--bed", "-", "--to", "s#2", "--max-gap", "0", "--json", "--unmapped",
                  "left.bed", stdin="chr\t3\t6\tgene\t0\t-\n")
    assert outcome.objects == [dict(path="s#2#h2", start=10, end=12, name="gene", matched=2,
                                    strand="+", source="ref#0#chr", source_start=3, source_end=5)]
    assert (module_weft.cwd / "left.bed").read_text().endswith("\nref#0#chr\t5\t6\tgene\t0\t-\n")


def test_depth_writes_bedgraph(run):
    assert lines(run("depth", "--region", "chr:3-13")) == [
        "ref#0#chr 2 5 4", "ref#0#chr 5 6 2", "ref#0#chr 6 11 4", "ref#0#chr 11 13 5"]
    assert lines(run("depth", "--region", "c", "--sample", "t")) == ["c 0 4 2"]


def test_depth_on_a_segment_counts_reads(weft):
    reads = "S|contig|*|LN:i:100\nA|contig|0|+|r1|0|40\nA|contig|30|-|r2|0|40\n"
    weft.load("g", reads.replace("|", "\t"))
    assert lines(weft("depth", "g", "--region", "contig:11-")) == [
        "contig 10 30 1", "contig 30 40 2", "contig 40 70 1", "contig 70 100 0"]


def test_haplotypes_read_along_the_region(run):
    samples = ("--sample", "ref", "--sample", "s")
    assert lines(run("haplotypes", "--region", "chr:5-7", *samples, "--sequences")) == [
        "2 11 >a>x>b ref#0#chr,s#1#h1 ACGTACGGATC", "1 11 >a>y>b s#2#h2 ACGTATGGATC"]
    assert lines(run("haplotypes", "--region", "h2:9-11", "--sample", "s", "--loci")) == [
        "1 11 <b<x<a s#1#h1:101-111(-)", "1 11 <b<y<a s#2#h2:5-15(+)"]
    run("haplotypes", code=2)


def test_a_region_inside_one_allele_does_not_pass_for_the_whole_locus(run):
    snp = run("haplotypes", "--region", "chr:6")
    assert lines(snp) == ["2 1 >x ref#0#chr,s#1#h1"] and "3 paths pass beside" in snp.err
    assert run("haplotypes", "--region", "chr:6", "--sample", "ref").err == ""
    assert run("haplotypes", "--region", "chr:1-3").err == ""
    assert "--steps 2" in run("bubbles", "--region", "chr:6").err
    assert len(run("bubbles", "--region", "chr:6", "--steps", "2").rows) == 1


@pytest.mark.parametrize("flag", ["--steps", "--context"])
def test_a_forgotten_region_does_not_select_everything(run, flag):
    assert "give --region" in run("export", flag, "2", code=1).err


def test_an_answer_of_nothing_says_why(weft):
    weft.load("g", "S\ts1\tACGT\tSN:Z:chr\tSO:i:0\tSR:i:0\n")
    assert "has no paths" in weft("haplotypes", "g", "--region", "chr").err
    assert "all depths are 0" in weft("depth", "g", "--region", "chr").err
    assert "leave out --where" in weft("get", "g", "segments", "--where", "sn=chr").err
    weft.load("reads", ">r\nACGT\n")
    assert "no paths to lift along" in weft("lift", "reads", "--region", "r").err


def test_match_tells_three_outcomes_apart(run):
    assert lines(run("match", ">y>b", "c+,c+")) == [
        "s#2#h2 4 10 walk1 0 -", "t#1#h3 55 63 walk2 0 +"]
    assert "no path follows it" in run("match", ">c>spare").err
    assert "from x+ to y+" in run("match", ">x>y", code=3).err
    assert "is not a walk" in run("match", "x", code=1).err


def test_the_manuals_examples_give_answers(any_weft):
    any_weft("import", "demo", DATA / "pangenome.gfa")
    examples = list(examples_of("queries/paths.md"))
    assert len(examples) >= 7
    for example in examples:
        assert run_example(any_weft, example).rows, example.command
