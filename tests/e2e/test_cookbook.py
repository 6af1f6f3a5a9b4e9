"""Runs docs/cookbook.md. The outputs on the page are worked out from the fixtures, not by Weft."""

from harness import DATA
from manual import examples_of, run_example
from plain_gfa import PlainGfa


def test_every_recipe_gives_what_the_page_shows(any_weft):
    examples = list(examples_of("cookbook.md"))
    assert sum(bool(example.shown) for example in examples) >= 15
    for example in examples:
        run_example(any_weft, example)

    pangenome = PlainGfa((DATA / "pangenome.gfa").read_text())
    gene = PlainGfa((any_weft.cwd / "geneA.gfa").read_text())
    assert gene.segments == {str(name): pangenome.segments[str(name)] for name in range(7, 13)}

    # The inverted gene reads as on the reference. The other has the deletion and the SNP.
    reference = pangenome.spelled()["REF#0#chr1"]
    records = (any_weft.cwd / "S2.fa").read_text().split(">")[1:]
    assert ["".join(record.splitlines()[1:]) for record in records] == [
        reference[1200:1412] + reference[1460:1990] + pangenome.segments["11"]
        + reference[1991:2100], reference[3200:3400]]


def test_the_fixtures_obey_their_specifications(weft):
    for file in (DATA / "pangenome.gfa", DATA / "cookbook" / "assembly.gaf"):
        assert weft("validate", file, "--strict").err == ""


def test_a_layout_with_no_whole_pair_does_not_pass_in_silence(weft):
    weft("import", "asm", DATA / "cookbook" / "assembly.gaf")
    assert "nothing was checked" in weft("check", "asm", "--layout", "B", "--violated").err
    assert weft("check", "asm", "--layout", "A", "--violated").err == ""
